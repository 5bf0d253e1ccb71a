#include "cli/command.hpp"

#include <iostream>

namespace readback::cli {

void reject(const std::string& message) {
  throw text::Failure(text::file_error("readback", "usage", message));
}

void print(const text::Diagnostics& diagnostics) {
  const bool colour = runtime::detail::errors_in_colour();
  for (const Diagnostic& diagnostic : diagnostics) std::cerr << to_string(diagnostic, colour);
}

void tell(std::string_view file, std::string_view severity, std::string_view message) {
  std::cerr << runtime::detail::headline(file, 0, 0, severity, message,
                                         runtime::detail::errors_in_colour());
}

}  // namespace readback::cli

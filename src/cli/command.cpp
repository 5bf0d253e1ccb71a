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

void print_doubts_about_text(const text::Diagnostics& diagnostics) {
  for (const Diagnostic& each : diagnostics) {
    if (each.code == "encoding" || each.code == "invisible") print({each});
  }
}

}  // namespace readback::cli

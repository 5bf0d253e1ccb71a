#include "emit/names.hpp"

#include <cctype>

#include "emit/embedded.hpp"

namespace readback::emit {

std::string to_identifier(std::string_view stem) {
  std::string out;
  for (const char c : stem) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) {
      out += c;
    } else if (!out.empty() && out.back() != '_') {
      out += '_';
    }
  }
  if (out.empty()) return "grammar";
  return std::isdigit(static_cast<unsigned char>(out.front())) != 0 ? "grammar_" + out : out;
}

std::string to_namespace(std::string_view identifier) {
  std::string name(identifier);
  const std::string_view list = reserved_names();
  const auto is_blank = [&](std::size_t at) { return list[at] == ' ' || list[at] == '\n'; };
  for (std::size_t at = list.find(name, list.find("\n\n")); at != std::string_view::npos;
       at = list.find(name, at + 1)) {
    if (is_blank(at - 1) && is_blank(at + name.size())) return name + "_";
  }
  return name;
}

}  // namespace readback::emit

#include "report/markup.hpp"

#include <fmt/format.h>

#include "text/words.hpp"

namespace readback::report {

std::string escaped(std::string_view text) {
  std::string out;
  for (const char32_t c : text::from_utf8(text::visible(text))) {
    switch (c) {
      case U'&': out += "&amp;"; break;
      case U'<': out += "&lt;"; break;
      case U'>': out += "&gt;"; break;
      case U'"': out += "&quot;"; break;
      case 0xFFFE: out += "\\uFFFE"; break;  // XML has no way to write these two.
      case 0xFFFF: out += "\\uFFFF"; break;
      default: out += text::to_utf8(c);
    }
  }
  return out;
}

std::string escaped_lines(std::string_view text) {
  std::string out;
  while (true) {
    const std::size_t end = text.find_first_of("\r\n\t");
    out += escaped(text.substr(0, end));
    if (end == std::string_view::npos) return out;
    // HTML reads all three kinds of line end alike.
    out += text[end];
    text.remove_prefix(end + 1);
  }
}

std::string anchor(std::string_view kind, std::string_view name) {
  std::string out = std::string(kind) + '-';
  for (const char c : name) {
    const bool is_letter = (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
    if (is_letter || (c >= '0' && c <= '9') || c == '_' || c == '-') {
      out += c;
    } else {
      out += fmt::format(".{:02X}", static_cast<unsigned char>(c));
    }
  }
  return out;
}

std::string grouped(std::size_t number) {
  std::string digits = std::to_string(number);
  for (std::size_t end = digits.size(); end > 3; end -= 3) digits.insert(end - 3, ",");
  return digits;
}

std::string chip(const Label& label) {
  if (label.target.empty()) {
    return fmt::format(R"(<span class="chip {}">{}</span>)", label.style, escaped(label.text));
  }
  return fmt::format(R"(<a class="chip {}" href="#{}">{}</a>)", label.style, label.target,
                     escaped(label.text));
}

}  // namespace readback::report

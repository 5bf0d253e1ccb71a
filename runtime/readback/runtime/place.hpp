// Lines, columns and the form of a diagnostic. The generator's own messages use them too.
#ifndef READBACK_RUNTIME_PLACE_HPP
#define READBACK_RUNTIME_PLACE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>

#include "utf8.hpp"

namespace readback::runtime::detail {

/// Whether a line ends with the byte at `at`. Lines end in LF, CR LF or CR.
constexpr bool ends_line(std::string_view text, std::size_t at) {
  return text[at] == '\n' || (text[at] == '\r' && (at + 1 == text.size() || text[at + 1] != '\n'));
}

inline std::uint32_t count_characters(std::string_view text) {
  const auto count = std::count_if(text.begin(), text.end(), is_continuation);
  return static_cast<std::uint32_t>(text.size() - static_cast<std::size_t>(count));
}

inline std::string hexadecimal(std::uint32_t value, std::size_t digits) {
  std::string text;
  for (; value != 0 || text.size() < digits; value /= 16) {
    text.insert(text.begin(), "0123456789ABCDEF"[value % 16]);
  }
  return text;
}

/// Appends `text` on one line, with escapes for whatever a terminal should not be sent.
inline void append_visibly(std::string& out, std::string_view text) {
  while (!text.empty()) {
    const auto [c, length] = decode(text);
    if (length == 0) {
      out.append("\\x").append(hexadecimal(static_cast<unsigned char>(text.front()), 2));
    } else if (c == '\n' || c == '\r' || c == '\t') {
      out += c == '\n' ? "\\n" : c == '\r' ? "\\r" : "\\t";
    } else if (is_control(c)) {
      out.append("\\u").append(hexadecimal(c, 4));
    } else {
      out += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

/// The start of `text`, made visible.
inline std::string abridged(std::string_view text) {
  std::size_t shown = std::min<std::size_t>(text.size(), 40);
  const std::size_t most = std::min(text.size(), shown + 3);
  while (shown < most && is_continuation(text[shown])) ++shown;
  std::string out;
  append_visibly(out, text.substr(0, shown));
  return shown < text.size() ? out + "..." : out;
}

/// Of a long line, an excerpt shows so many bytes to either side.
inline constexpr std::size_t kExcerptReach = 100;

/// Where the line starts that holds `offset`. In a long line, it is any place before the excerpt.
inline std::size_t visible_line_start(std::string_view text, std::size_t offset) {
  const std::size_t least = std::max(offset - std::min(offset, kExcerptReach + 1),
                                     std::min(offset, after_byte_order_mark(text)));
  while (offset > least && text[offset - 1] != '\n' && text[offset - 1] != '\r') --offset;
  return offset;
}

/// The source line around the bytes from `begin` to `end`, and under it a line that marks them.
inline std::string excerpt(std::string_view text, std::size_t line_start, std::size_t begin,
                           std::size_t end) {
  std::size_t at = begin - std::min(begin - line_start, kExcerptReach);
  while (at < begin && at > line_start && is_continuation(text[at])) ++at;
  std::string shown = at > line_start ? "  ..." : "  ";
  std::string marks(shown.size(), ' ');
  while (at < text.size() && text[at] != '\n' && text[at] != '\r') {
    if (at > begin + kExcerptReach) {
      shown += "...";
      break;
    }
    const auto [c, length] = decode(text.substr(at));
    const bool harmless = length != 0 && (c == '\t' || !is_control(c));
    shown += harmless ? text.substr(at, length) : "\xEF\xBF\xBD";
    if (at < begin) marks += c == '\t' ? '\t' : ' ';
    if (at >= begin && at < end) marks += at == begin ? '^' : '~';
    at += std::max<std::size_t>(length, 1);
  }
  if (marks.back() != '^' && marks.back() != '~') marks += '^';
  return shown + '\n' + marks + '\n';
}

/// `file:line:column: severity: message`, with a line end. Line 0 means the file as a whole.
inline std::string headline(std::string_view file, std::uint32_t line, std::uint32_t column,
                            std::string_view severity, std::string_view message, bool colour) {
  std::string out = colour ? "\033[1m" : "";
  append_visibly(out, file);
  if (line != 0) {
    out.append(":").append(std::to_string(line)).append(":").append(std::to_string(column));
  }
  out += ": ";
  if (colour) {
    out += severity == "error" ? "\033[31m" : severity == "warning" ? "\033[35m" : "\033[36m";
  }
  out.append(severity).append(colour ? ":\033[0m " : ": ").append(message).append("\n");
  return out;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_PLACE_HPP

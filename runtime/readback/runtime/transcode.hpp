// From other encodings to UTF-8, as far as that needs no tables.
#ifndef READBACK_RUNTIME_TRANSCODE_HPP
#define READBACK_RUNTIME_TRANSCODE_HPP

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

#include "place.hpp"

namespace readback::runtime::detail {

struct Transcoded {
  std::string text;   ///< up to the fault
  std::string fault;  ///< empty if there is none
};

inline void append_utf8(std::string& out, char32_t c) {
  const int tail = c < 0x80 ? 0 : c < 0x800 ? 1 : c < 0x10000 ? 2 : 3;
  out += static_cast<char>(tail == 0 ? c : (0xFF80U >> tail) | c >> 6 * tail);
  for (int i = tail - 1; i >= 0; --i) out += static_cast<char>(0x80 | (c >> 6 * i & 0x3F));
}

inline Transcoded from_utf16(std::string_view bytes, bool is_big_endian) {
  const auto unit = [&](std::size_t at) {
    const char32_t first = static_cast<unsigned char>(bytes[at]);
    const char32_t second = static_cast<unsigned char>(bytes[at + 1]);
    return is_big_endian ? first << 8 | second : second << 8 | first;
  };
  Transcoded out;
  for (std::size_t at = 0; at + 1 < bytes.size(); at += 2) {
    char32_t c = unit(at);
    if (c >> 10 == 0xD800 >> 10 && at + 3 < bytes.size() && unit(at + 2) >> 10 == 0xDC00 >> 10) {
      c = 0x10000 + ((c & 0x3FF) << 10 | (unit(at += 2) & 0x3FF));
    } else if (c >= 0xD800 && c <= 0xDFFF) {
      out.fault.append("0x").append(hexadecimal(c, 4)) += " is only half a character of UTF-16";
      return out;
    }
    append_utf8(out.text, c);
  }
  if (bytes.size() % 2 != 0) out.fault = "the text ends within a character of UTF-16";
  return out;
}

/// Nothing unless the bytes start with the byte order mark of UTF-16, which is left out.
inline std::optional<Transcoded> from_marked_utf16(std::string_view bytes) {
  if (!bytes.starts_with("\xFF\xFE") && !bytes.starts_with("\xFE\xFF")) return std::nullopt;
  if (bytes.starts_with(std::string_view("\xFF\xFE\0\0", 4))) {
    return Transcoded{"", "the input is UTF-32, which only --encoding utf-32 reads"};
  }
  return from_utf16(bytes.substr(2), bytes.front() == '\xFE');
}

/// The name of UTF-16 in the right order if the bytes start with two ASCII characters in that, or
/// else null.
constexpr const char* unmarked_utf16(std::string_view bytes) {
  if (bytes.size() < 4 || (bytes[0] == 0) == (bytes[1] == 0)) return nullptr;
  if (bytes[0] == 0) return bytes[2] == 0 && bytes[3] != 0 ? "UTF-16BE" : nullptr;
  return bytes[2] != 0 && bytes[3] == 0 ? "UTF-16LE" : nullptr;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_TRANSCODE_HPP

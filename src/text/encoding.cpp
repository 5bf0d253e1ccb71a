#include "text/encoding.hpp"

#include <fmt/format.h>
#include <unicode/ucnv.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "support/id.hpp"

namespace readback::text {
namespace {

namespace detail = runtime::detail;

/// Null if there is no such encoding. It stops at a fault, where ICU would substitute.
icu::LocalUConverterPointer converter_for(const std::string& name) {
  UErrorCode status = U_ZERO_ERROR;
  icu::LocalUConverterPointer converter(ucnv_open(name.c_str(), &status));
  ucnv_setToUCallBack(converter.getAlias(), UCNV_TO_U_CALLBACK_STOP, nullptr, nullptr, nullptr,
                      &status);
  return converter;
}

/// A grammar starts with ASCII, so zero bytes give UTF-16 away even without a mark.
const char* wide_encoding(std::string_view bytes) {
  UErrorCode status = U_ZERO_ERROR;
  const char* const marked = ucnv_detectUnicodeSignature(
      bytes.data(), static_cast<std::int32_t>(bytes.size()), nullptr, &status);
  const std::string_view name = marked == nullptr ? "" : marked;
  const bool is_wide = name.starts_with("UTF-16") || name.starts_with("UTF-32");
  return is_wide ? marked : detail::unmarked_utf16(bytes);
}

/// Why bytes that are not all UTF-8 should not be taken for Windows-1252, if there is a reason.
std::optional<std::string_view> doubt_about(std::string_view bytes) {
  if (bytes.starts_with(detail::kByteOrderMark)) return "the file is marked as that";
  std::size_t valid = 0;
  std::size_t invalid = 0;
  for (std::size_t at = 0; at < bytes.size();) {
    const auto [c, length] = detail::decode(bytes.substr(at));
    // By chance some characters of Windows-1252 may be UTF-8, but hardly for these letters and
    // signs.
    if (length > 1 && (c <= 0xFF || (c >= 0x2000 && c < 0x3000)))
      return "other characters in the file are";
    valid += length > 1 ? 1 : 0;
    invalid += length == 0 ? 1 : 0;
    at += std::max<std::size_t>(length, 1);
  }
  if (valid > invalid) return "other characters in the file are";
  if (bytes.find_first_of(std::string_view("\0\x81\x8D\x8F\x90\x9D", 6)) != bytes.npos) {
    return "the file is not in Windows-1252 or Latin-1 either";
  }
  return std::nullopt;
}

Diagnostic remark_at(const std::string& name, std::string text, std::size_t offset,
                     std::string message) {
  const Source source(name, std::move(text));
  const auto at = static_cast<std::uint32_t>(offset);
  return error({&source, at, std::min(at + 1, source.all().end)}, "encoding", std::move(message));
}

}  // namespace

bool is_encoding(const std::string& name) {
  // ICU would take any other name for the path of a file with a table.
  UErrorCode status = U_ZERO_ERROR;
  return ucnv_countAliases(name.c_str(), &status) > 0 && converter_for(name).isValid() != 0;
}

Transcoded transcode(std::string_view bytes, const std::string& encoding) {
  constexpr std::size_t kBlock = 1 << 16;
  const icu::LocalUConverterPointer from = converter_for(encoding);
  Transcoded out;
  std::u16string units(4 * std::min(bytes.size(), kBlock) + 4, 0);
  char32_t lead = 0;  // of a surrogate pair
  UErrorCode status = U_ZERO_ERROR;
  for (bool is_last = bytes.empty(); !is_last && U_SUCCESS(status) != 0;) {
    const char* source = bytes.data();
    char16_t* target = units.data();
    is_last = bytes.size() <= kBlock;
    ucnv_toUnicode(from.getAlias(), &target, units.data() + units.size(), &source,
                   source + std::min(bytes.size(), kBlock), nullptr, static_cast<UBool>(is_last),
                   &status);
    bytes.remove_prefix(static_cast<std::size_t>(source - bytes.data()));
    for (const char32_t unit : std::u16string_view(units.data(), target)) {
      if (U16_IS_LEAD(unit)) {
        lead = unit;
      } else {
        detail::append_utf8(out.text, U16_IS_TRAIL(unit)
                                          ? 0x10000 + ((lead & 0x3FF) << 10 | (unit & 0x3FF))
                                          : unit);
      }
    }
  }
  out.text.erase(0, detail::after_byte_order_mark(out.text));
  if (U_FAILURE(status) != 0) out.fault = "the bytes here are not " + encoding;
  return out;
}

std::string decode_file(const std::string& name, std::string bytes, Diagnostics& warnings) {
  if (const char* const encoding = wide_encoding(bytes)) {
    Transcoded wide = transcode(bytes, encoding);
    if (wide.fault.empty()) return std::move(wide.text);
    throw Failure(remark_at(name, wide.text, wide.text.size(), wide.fault));
  }
  const std::size_t mark = detail::after_byte_order_mark(bytes);
  const std::size_t valid = detail::valid_length(bytes);
  if (valid == bytes.size()) return std::move(bytes.erase(0, mark));

  const std::string fault =
      fmt::format("byte 0x{:02X} is not UTF-8", static_cast<unsigned char>(bytes[valid]));
  if (const auto doubt = doubt_about(bytes)) {
    throw Failure(remark_at(name, bytes.substr(mark), valid - mark,
                            fmt::format("{}, and {}; save all of it as UTF-8", fault, *doubt)));
  }
  const std::string before = transcode(bytes.substr(0, valid), "windows-1252").text;
  std::string text = transcode(bytes, "windows-1252").text;
  warnings.push_back(remark_at(
      name, text, before.size(),
      fault + ", so the file is read as Windows-1252; if that is wrong, save it as UTF-8"));
  warnings.back().severity = Severity::warning;
  return text;
}

}  // namespace readback::text

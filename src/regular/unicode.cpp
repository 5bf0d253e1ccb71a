#include "regular/unicode.hpp"

#include <unicode/uniset.h>
#include <unicode/usetiter.h>

#include <string>
#include <utility>

namespace readback::regular {
namespace {

RangeSet from_icu(const icu::UnicodeSet& set) {
  std::vector<Range> ranges;
  ranges.reserve(static_cast<std::size_t>(set.getRangeCount()));
  for (std::int32_t i = 0; i < set.getRangeCount(); ++i) {
    ranges.push_back(
        {static_cast<Letter>(set.getRangeStart(i)), static_cast<Letter>(set.getRangeEnd(i))});
  }
  return RangeSet(std::move(ranges));
}

}  // namespace

RangeSet all_characters() { return RangeSet({{0, 0xD7FF}, {0xE000, kLastCodePoint}}); }

std::optional<UnicodeProperty> unicode_property(std::string_view name) {
  const std::size_t equals = name.find('=');
  const std::string property(name.substr(0, equals));
  const std::string value(equals == std::string_view::npos ? "" : name.substr(equals + 1));
  UErrorCode status = U_ZERO_ERROR;
  icu::UnicodeSet set;
  set.applyPropertyAlias(icu::UnicodeString::fromUTF8(property),
                         icu::UnicodeString::fromUTF8(value), status);
  if (U_FAILURE(status) != 0) return std::nullopt;
  UnicodeProperty found{from_icu(set) & all_characters(), {}};
  for (icu::UnicodeSetIterator member(set); member.nextRange() != 0;) {
    if (member.isString() != 0) member.getString().toUTF8String(found.strings.emplace_back());
  }
  return found;
}

RangeSet ignoring_case(const RangeSet& characters) {
  const RangeSet ascii(0, 0x7F);
  const auto closure = [](const RangeSet& part) {
    icu::UnicodeSet set;
    for (const auto& [low, high] : part.ranges()) {
      set.add(static_cast<UChar32>(low), static_cast<UChar32>(high));
    }
    return from_icu(set.closeOver(USET_CASE_INSENSITIVE));
  };
  // ASCII keeps to itself: nobody means a keyword to match with the Kelvin sign or a long s.
  return (closure(characters & ascii) & ascii) | (closure(characters - ascii) - ascii);
}

}  // namespace readback::regular

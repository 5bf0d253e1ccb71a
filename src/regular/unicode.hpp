// Sets of Unicode characters.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "regular/range_set.hpp"

namespace readback::regular {

inline constexpr Letter kLastCodePoint = 0x10FFFF;

/// All that UTF-8 can encode: the code points without the surrogates.
RangeSet all_characters();

struct UnicodeProperty {
  RangeSet characters;
  std::vector<std::string> strings;  ///< of several characters each, as `RGI_Emoji` has
};

/// A property as `\p{...}` names it: `L`, `Greek`, `Script=Han`, `ID_Start`.
std::optional<UnicodeProperty> unicode_property(std::string_view name);

/// `characters` and all that differ from one of them only in case.
RangeSet ignoring_case(const RangeSet& characters);

}  // namespace readback::regular

// Sets of Unicode characters.
#pragma once

#include <optional>
#include <string_view>

#include "regular/range_set.hpp"

namespace readback::regular {

inline constexpr Letter kLastCodePoint = 0x10FFFF;

/// All that UTF-8 can encode: the code points without the surrogates.
RangeSet all_characters();

/// The characters of a property as `\p{...}` names it: `L`, `Greek`, `Script=Han`, `ID_Start`.
std::optional<RangeSet> unicode_property(std::string_view name);

/// `characters` and all that differ from one of them only in case.
RangeSet ignoring_case(const RangeSet& characters);

}  // namespace readback::regular

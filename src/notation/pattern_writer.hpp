#pragma once

#include <string>
#include <string_view>

#include "notation/pattern.hpp"

namespace readback::notation {

/// `expression` as a pattern that can stand in for `original`: it has the same flags and anchors,
/// and spells a class as the author did. It is not unrolled, and has no differences.
std::string write_pattern(const regular::Expression& expression, const WholePattern& original);

/// A character as a pattern spells it where those of `special` need a backslash.
std::string pattern_character(regular::Letter letter, std::string_view special);

/// The postfix operator of an option or a repeat: `?`, `*`, `+` or a count in braces.
std::string quantifier_of(const regular::Expression& expression);

}  // namespace readback::notation

#pragma once

#include <string>

#include "notation/pattern.hpp"

namespace readback::notation {

/// `expression` as a pattern that can stand in for `original`: it has the same flags and anchors,
/// and spells a class as the author did. It is not unrolled, and has no differences.
std::string write_pattern(const regular::Expression& expression, const WholePattern& original);

/// The postfix operator of an option or a repeat: `?`, `*`, `+` or a count in braces.
std::string quantifier_of(const regular::Expression& expression);

}  // namespace readback::notation

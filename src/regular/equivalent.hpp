#pragma once

#include <optional>

#include "regular/expression.hpp"

namespace readback::regular {

/// A strongly unambiguous expression with the same words, if a short search finds one that is not
/// much larger. The argument is not unrolled, and has no differences.
std::optional<Expression> unambiguous_equivalent(const Expression& expression);

}  // namespace readback::regular

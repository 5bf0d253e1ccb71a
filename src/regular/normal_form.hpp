#pragma once

#include "regular/expression.hpp"

namespace readback::regular {

/// An expression is in ε-normal form if no subexpression matches the empty word in two ways. Only
/// then does a path through its Glushkov automaton determine a reading (§9.2.3).
/// Returns an innermost subexpression that does, or null.
const Expression* epsilon_normal_form_violation(const Expression& expression);

}  // namespace readback::regular

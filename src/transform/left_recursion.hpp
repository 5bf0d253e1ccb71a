#pragma once

#include "transform/rules.hpp"

namespace readback::transform {

/// Afterwards no rule can start with itself. Rules on no left cycle stay as they are.
/// Throws text::Failure at a limit.
void remove_left_recursion(Rules& rules);

}  // namespace readback::transform

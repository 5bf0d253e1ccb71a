#pragma once

#include "transform/rules.hpp"

namespace readback::transform {

/// Factors the prefixes that choices within one rule have in common. It does not look into the
/// rules that they name, which need never end. Throws text::Failure at a limit.
void factor_prefixes(Rules& rules);

}  // namespace readback::transform

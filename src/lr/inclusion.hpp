// Contexts of one token, by DeRemer and Pennello's method without `lookback` (§8.3).
#pragma once

#include "lr/contexts.hpp"

namespace readback::lr {

/// What `merged_contexts` gives if `first` is for one token.
Contexts contexts_by_inclusion(const cfg::Grammar& grammar, const Machine& machine,
                               cfg::FirstSets& first);

}  // namespace readback::lr

// The one construction of LR machines from items.
#pragma once

#include "cfg/first_follow.hpp"
#include "lr/cores.hpp"
#include "lr/machine.hpp"
#include "support/limits.hpp"

namespace readback::lr {

/// The LR(0) machine, or with `first` the LR(k) machine for its k. Throws LimitExceeded.
Machine build_machine(const cfg::Grammar& grammar, Items items, cfg::FirstSets* first,
                      const Budget& budget);

}  // namespace readback::lr

// The one construction of LR machines from items.
//
// The canonical machine's items are productions with a dot. The redundancy-reduced machine forgets
// what stands before the dot and on the left, and is built directly from these *rests* (§6). So the
// two differ only in which items count as the same.
#pragma once

#include <cstdint>

#include "cfg/first_follow.hpp"
#include "lr/machine.hpp"
#include "support/limits.hpp"

namespace readback::lr {

enum class Items : std::uint8_t { whole, rests };

/// The LR(0) machine, or with `first` the LR(k) machine for its k. Throws LimitExceeded.
Machine build_machine(const cfg::Grammar& grammar, Items items, cfg::FirstSets* first,
                      const Budget& budget);

}  // namespace readback::lr

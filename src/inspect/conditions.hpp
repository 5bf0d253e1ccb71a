// How much of the stack an entry of the ACTION table depends on.
//
// The patterns of one top state and one lookahead form a trie. A node of it is *settled* if all
// stacks that reach it have one outcome. The conditions are the settled nodes nearest to the root,
// so a textbook's entry is one whose root is settled.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "lr/decisions.hpp"

namespace readback::inspect {

/// Of the conditions that a stack matches, the longest holds. If it matches none, that is an error.
struct Condition {
  lr::Pattern pattern;
  std::uint32_t outcome;

  bool operator==(const Condition&) const = default;
  std::size_t hash() const { return hash_of(pattern, outcome); }
};

/// Conditions that say the same as `conditions` with the shortest patterns; a pattern comes before
/// those that start it. All have one top state. `entrances` has, for each state of the machine, the
/// number of transitions to it.
std::vector<Condition> shortened(const std::vector<Condition>& conditions,
                                 const std::vector<std::uint32_t>& entrances);

}  // namespace readback::inspect

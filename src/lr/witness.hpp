// Quick proofs that a conflict is real.
//
// To show that two actions can be told apart takes all stacks and all words. To show that they
// cannot takes one of each, and in an ambiguous grammar nearly any will do.
#pragma once

#include <cstdint>
#include <vector>

#include "lr/decisions.hpp"
#include "lr/influence.hpp"

namespace readback::lr {

/// Whether one of the first few stacks that match `pattern` has both actions right before the same
/// `k` tokens, or before the same rest of the input. These start with `token` and are more than it.
/// No is no proof.
bool has_witness(const cfg::Grammar& grammar, Influence& influence, const Pattern& pattern,
                 const Action& one, const Action& other, Symbol token, std::uint32_t k);

}  // namespace readback::lr

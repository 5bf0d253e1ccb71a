// Right contexts (§3.1, §8): the lookahead that goes with each transition of a machine.
//
// The context of a transition on a nonterminal is what can follow a handle that starts there. That
// of a transition on a token is what the input can then start with, the token included.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "cfg/first_follow.hpp"
#include "lr/machine.hpp"
#include "support/limits.hpp"

namespace readback::lr {

/// Transitions may share a set. With one token of lookahead, all those on a token do.
class Contexts {
 public:
  /// Those that need no computing. The others are empty, and each has a set of its own.
  Contexts(const cfg::Grammar& grammar, const Machine& machine, std::uint32_t k);
  /// The first sets are the single tokens.
  Contexts(std::vector<std::uint32_t> places, std::vector<BitSet> sets)
      : places_(std::move(places)), sets_(std::move(sets)) {}

  const BitSet& operator[](TransitionId id) const { return sets_[places_[id]]; }
  BitSet& operator[](TransitionId id) { return sets_[places_[id]]; }

  /// The sets themselves, and where each transition's is among them.
  const std::vector<BitSet>& sets() const { return sets_; }
  std::uint32_t place_of(TransitionId id) const { return places_[id]; }

 private:
  std::vector<std::uint32_t> places_;
  std::vector<BitSet> sets_;
};

/// For each transition, the union of the LR(k) contexts of all viable prefixes that take it. On an
/// LR(0) machine that is ILALR(k); on an LR(k) machine it is exact. Throws LimitExceeded.
Contexts merged_contexts(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first,
                         const Budget& budget);

/// SLR(k): a nonterminal's context is its FOLLOW set, wherever it stands.
Contexts simple_contexts(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first,
                         const Budget& budget);

/// No lookahead: any token can follow a handle.
Contexts blind_contexts(const cfg::Grammar& grammar, const Machine& machine);

}  // namespace readback::lr

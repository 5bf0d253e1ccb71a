// Splits the states of an LR(0) machine where merging lookahead does harm, and nowhere else.
#pragma once

#include <optional>
#include <vector>

#include "lr/decisions.hpp"
#include "lr/influence.hpp"

namespace readback::lr {

/// That `action` is the right one with the lookahead `word`, which is not empty.
struct Claim {
  Action action;
  std::vector<Symbol> word;
};

/// On a stack that matches `pattern` and for which `victim` holds but not `intruder`, merging must
/// not make it seem that `intruder` does.
struct Separation {
  Pattern pattern;
  Claim intruder;
  Claim victim;
};

/// The states of a new machine. Each has the items and symbols of an old one.
struct Split {
  std::vector<StateId> originals;
  std::vector<StateId> targets;       ///< of their transitions, state by state
  std::vector<std::uint32_t> causes;  ///< the separations that the old machine did not keep

  Machine applied_to(Machine old) const;
};

/// Nothing if the machine keeps all separations as it is. Throws LimitExceeded.
std::optional<Split> split_states(const cfg::Grammar& grammar, Influence& influence,
                                  const std::vector<Separation>& separations, const Budget& budget);

/// Whether there is one stack that matches `pattern` and for which both claims hold.
bool hold_together(const cfg::Grammar& grammar, Influence& influence, const Pattern& pattern,
                   const Claim& one, const Claim& other);

}  // namespace readback::lr

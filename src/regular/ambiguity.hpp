#pragma once

#include <optional>
#include <vector>

#include "regular/automaton.hpp"

namespace readback::regular {

/// A word with two accepting paths, and the positions at which each reads its letters. The two
/// lists are equal if the paths differ only between positions.
struct Witness {
  std::vector<Letter> word;
  std::vector<Position> one;
  std::vector<Position> other;
};

/// A shortest word with two accepting paths in an automaton without ε-moves, if there is one. For a
/// Glushkov automaton that decides strong ambiguity; without its duplicates, weak ambiguity.
/// Throws LimitExceeded.
std::optional<Witness> shortest_ambiguity(const Automaton& automaton);

}  // namespace readback::regular

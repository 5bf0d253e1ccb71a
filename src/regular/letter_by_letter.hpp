#pragma once

#include "regular/dfa.hpp"

namespace readback::regular {

/// The same automaton with a move, and a position, for each letter of each edge.
inline Automaton letter_by_letter(const Dfa& dfa) {
  Automaton result{size32(dfa.states), {}, {}, {}};
  for (const State state : indices(dfa.states)) {
    if (dfa.states[state].colour != 0) result.finals.push_back(state);
    for (const auto& [range, to] : dfa.states[state].edges) {
      for (Letter letter = range.low; letter <= range.high; ++letter) {
        result.add_move(state, size32(result.letters), to);
        result.letters.emplace_back(letter);
      }
    }
  }
  return result;
}

}  // namespace readback::regular

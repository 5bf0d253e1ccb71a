// Nondeterministic finite automata, and the two constructions of them (§9.2).
#pragma once

#include <cstdint>
#include <vector>

#include "regular/expression.hpp"
#include "support/graph.hpp"

namespace readback::regular {

using State = std::uint32_t;
using Position = std::uint32_t;

struct Move {
  State from;
  Position position;  ///< what the move reads; kNone for an ε-move
  State to;

  bool is_epsilon() const { return position == kNone; }
  auto operator<=>(const Move&) const = default;
};

/// State 0 starts. Moves and final states are multisets: an entry that stands twice means that
/// there are at least two ways to take it, which is how an automaton without ε-moves keeps the
/// ambiguity of the expression behind it.
struct Automaton {
  std::uint32_t state_count = 1;
  std::vector<Move> moves;
  std::vector<State> finals;
  std::vector<RangeSet> letters;  ///< for each position

  State add_state() { return state_count++; }
  /// Throws LimitExceeded.
  void add_move(State from, Position position, State to);

  /// For each state, the indices of the moves that leave it.
  Graph moves_by_state() const;
  /// For each state, how often it stands in `finals`.
  std::vector<std::uint32_t> final_counts() const;
};

/// The ε-NFA that mirrors an unrolled expression: its paths are the expression's readings.
Automaton epsilon_nfa(const Expression& expression);

/// The Glushkov automaton of an unrolled expression without differences. State p + 1 is the one
/// after position p. An entry stands twice only if the expression is not strongly unambiguous.
Automaton glushkov(const Expression& expression);

/// An automaton with as many ways to read each word, counted up to two, and no ε-moves.
Automaton without_epsilon(const Automaton& automaton);

/// For each state, whether it is reached from the start, and whether it leads to a final state.
struct Liveness {
  std::vector<bool> reached;
  std::vector<bool> finishes;
};
Liveness liveness(const Automaton& automaton);

/// The automaton without the states that lie on no accepting path.
Automaton trimmed(const Automaton& automaton);

}  // namespace readback::regular

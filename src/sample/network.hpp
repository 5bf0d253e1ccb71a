// All right parts as one graph, in which a derivation is a walk.
//
// Each is the ε-NFA that mirrors its expression. So derivations that together take every move have
// used every alternative, taken and left out every option, and gone round every repetition.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/grammar.hpp"

namespace readback::sample {

using StateId = Id<struct StateTag>;
using MoveId = Id<struct MoveTag>;

struct Move {
  StateId from;
  StateId to;                   ///< none if the move ends its rule
  std::vector<Symbol> symbols;  ///< it reads one of them, if there are any
  text::Span span;              ///< of that symbol, or else of the rule
};

struct State {
  std::vector<MoveId> moves;
  MoveId way_out;  ///< on a way to the rule's end with the fewest symbols; these form no cycle
};

struct Network {
  explicit Network(const grammar::Grammar& grammar);

  /// Where the rule that the move reads starts, if it reads one.
  StateId entered_by(MoveId move) const {
    return moves[move].symbols.empty() ? StateId() : starts[moves[move].symbols.front()];
  }

  std::vector<State> states;
  std::vector<Move> moves;
  std::vector<StateId> starts;  ///< for each symbol; none for a token
};

}  // namespace readback::sample

// Moves precedence to where it is needed: onto final states.
//
// A handle has the precedence of its last token that has one. In `e ( "+" | "*" ) e` both operators
// end in one final state, so each state is split by the precedence seen so far. In `e binop e` the
// token is inside another rule, so such an *operator rule* is split into one variant for each
// precedence, and a move on it into a move on each variant. Neither step changes the language or
// its readings, nor whether the grammar is LR(k).
#pragma once

#include <vector>

#include "grammar/grammar.hpp"

namespace readback::cfg {

/// The right part of a visible nonterminal. Its letters are visible symbols.
struct RightPart {
  Symbol rule;
  regular::Automaton automaton;
  std::vector<regular::Position> origins;  ///< for each position, the author's; kNone if flat
  std::vector<grammar::Level> levels;      ///< for each state
};

/// `parts` has an entry for each rule, with no levels yet. The result has the variants after them.
std::vector<RightPart> split_by_precedence(const grammar::Grammar& grammar,
                                           std::vector<RightPart> parts);

}  // namespace readback::cfg

// From automata back to expressions, by state elimination.
#pragma once

#include "regular/dfa.hpp"

namespace readback::regular {

/// An expression for the automaton's language, whose leaves are its positions' letters. For the
/// empty language it is a choice of nothing. Throws LimitExceeded.
Expression to_expression(const Automaton& automaton);

/// The same for all states of any colour.
Expression to_expression(const Dfa& dfa);

}  // namespace readback::regular

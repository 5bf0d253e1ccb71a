// From an extended grammar to a plain one. Each right part becomes an automaton, and that a
// right-linear subgrammar: `A → q0`, `p → X q` for a move, `q → ε` for a final state (§9.1).
#pragma once

#include <cstdint>

#include "cfg/grammar.hpp"
#include "cfg/precedence.hpp"

namespace readback::cfg {

enum class RightParts : std::uint8_t {
  glushkov,
  enfa,
  dfa,    ///< the minimal deterministic automaton, which forgets positions
  plain,  ///< no subgrammars: each alternative of a BNF rule is a production
};

/// Whether the rule's children have no structure, and its right part may be ambiguous.
inline bool is_flat(const grammar::Rule& rule, RightParts how) {
  return rule.flat || how == RightParts::dfa;
}

/// Whether the rule is a choice of sequences of symbols.
bool is_bnf(const grammar::Rule& rule);

/// One rule's automaton, before precedence splits it. Throws text::Failure.
RightPart right_part(const grammar::Grammar& grammar, Symbol rule, RightParts how);

/// Throws text::Failure.
Grammar represent(const grammar::Grammar& grammar, RightParts how);

}  // namespace readback::cfg

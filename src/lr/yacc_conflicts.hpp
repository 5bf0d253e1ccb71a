// The conflicts that Bison finds, which are what `%expect` speaks of.
//
// They are those of the canonical LALR(1) parser. In each state, precedence is applied to one
// reduction after another in the order of the rules, so a reduction that removes a shift does so
// for the later ones too. States that no shift leads to any more are dropped. What is left counts
// once for each state and token that has a shift and a reduction, and once for each reduction
// beyond the first. test_yacc.py compares with Bison itself.
#pragma once

#include <vector>

#include "grammar/grammar.hpp"
#include "support/limits.hpp"

namespace readback::lr {

struct YaccConflicts {
  grammar::ConflictCounts counts;
  /// For each symbol that is a rule, the next tokens for which a reduction to it has a rival.
  std::vector<BitSet> contested;
};

/// Throws LimitExceeded.
YaccConflicts conflicts_as_in_yacc(const grammar::Grammar& author, const Budget& budget);

}  // namespace readback::lr

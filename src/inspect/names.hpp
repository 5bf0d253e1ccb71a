// How views spell the symbols of a representation, and what is made of them.
#pragma once

#include <cstddef>
#include <span>
#include <string>
#include <vector>

#include "cfg/representation.hpp"
#include "cfg/words.hpp"
#include "inspect/view.hpp"
#include "support/limits.hpp"

namespace readback::inspect {

/// `$` ends the input, and `S'` is the added start symbol. `A.2` is a state of the rule A, and
/// `A.q` one that the author named. Of what precedence splits, the second copy has `#2`.
///
/// All that a view shows is spelled here, so this is also where its size is bounded: each function
/// may throw LimitExceeded.
class Names {
 public:
  Names(const grammar::Grammar& author, const cfg::Grammar& grammar, cfg::RightParts right_parts,
        const Budget& budget);

  Fact symbol(Symbol symbol);
  /// With blanks between them; ε for none.
  Fact symbols(std::span<const Symbol> symbols);
  /// The same text, but as one string in JSON.
  Fact word(const cfg::Words& words, cfg::Word word);
  Fact word_set(const cfg::Words& words, const BitSet& set);
  /// Reads like `A → "x" B`.
  std::string production(cfg::ProductionId id);

  /// Counts entries that have no name in them.
  void count(std::size_t entries);

 private:
  const cfg::Grammar& grammar_;
  const Budget& budget_;
  std::vector<Fact> names_;
  std::size_t shown_ = 0;
};

/// What follows the dot in the names of an automaton's states. It was made from the rule's right
/// part, and its moves have the positions of that. Copies of one state get one name.
std::vector<std::string> state_names(const grammar::Rule& rule, cfg::RightParts right_parts,
                                     const regular::Automaton& automaton);

/// In the order of the tokens, but the end of the input after them, and the empty word last.
std::vector<cfg::Word> in_reading_order(const cfg::Words& words, const BitSet& set);

}  // namespace readback::inspect

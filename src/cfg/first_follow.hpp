// FIRST and FOLLOW for any length of lookahead.
#pragma once

#include <span>
#include <vector>

#include "cfg/grammar.hpp"
#include "cfg/words.hpp"

namespace readback::cfg {

/// For each symbol, the productions that use it, once for each use.
Graph uses_of(const Grammar& grammar);

/// For each symbol, whether it derives the empty word.
std::vector<bool> nullable_symbols(const Grammar& grammar);

/// For each symbol, the nodes in a lowest derivation of the empty word; 0 if it has none.
std::vector<std::size_t> sizes_of_empty_trees(const Grammar& grammar, Symbol empty_token = {});

/// FIRST sets of `words.k()` tokens. The empty word is a member where it is derived.
class FirstSets {
 public:
  FirstSets(const Grammar& grammar, Words& words);

  const BitSet& of(Symbol symbol) const { return sets_[symbol]; }
  BitSet of(std::span<const Symbol> symbols) const;

  /// FIRST of a production's right side from index `from` on; remembered.
  const BitSet& of_rest(ProductionId production, std::size_t from);

  Words& words() const { return words_; }

 private:
  const Grammar& grammar_;
  Words& words_;
  std::vector<BitSet> sets_;
  std::vector<std::vector<BitSet>> rests_;
};

/// FOLLOW for each symbol that is no token.
std::vector<BitSet> follow_sets(const Grammar& grammar, FirstSets& first);

/// The symbols that can derive themselves, or themselves after symbols that derive nothing. No
/// LR(k) grammar has such *idle recursion*. A parser whose conflicts there were settled could
/// reduce for ever. `empty_token`, if there is one, counts as deriving nothing.
BitSet idle_symbols(const Grammar& grammar, bool cycles_only = false, Symbol empty_token = {});

}  // namespace readback::cfg

// FIRST sets one word at a time: which tokens can come after a given start.
//
// Whole FIRST sets of three tokens are far too large for a big grammar, and only the few words that
// matter to a conflict are ever asked for.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <vector>

#include "cfg/grammar.hpp"
#include "support/graph.hpp"

namespace readback::cfg {

class Completions {
 public:
  struct Answer {
    BitSet next;                ///< the tokens t for which the symbols derive `word t ...`
    std::uint32_t matched = 0;  ///< bit i is set if they derive exactly the first i tokens
  };

  explicit Completions(const Grammar& grammar);

  Answer of(std::span<const Symbol> symbols, const std::vector<Symbol>& word);

  /// How many productions have been looked at so far.
  std::size_t work() const { return work_; }

 private:
  /// For one word and each symbol.
  struct Table {
    std::vector<BitSet> next;
    std::vector<bool> exact;
  };
  /// The tables of the stretches of a word: [i][j] is for its tokens from i up to i + j.
  using Stretches = std::vector<std::vector<const Table*>>;

  const Stretches& stretches(const std::vector<Symbol>& word);
  void fill(Table& table, const Stretches& stretches, const std::vector<Symbol>& word);
  static Answer answer(std::span<const Symbol> symbols, const Stretches& stretches);

  const Grammar& grammar_;
  Graph uses_;
  std::map<std::vector<Symbol>, std::pair<Table, Stretches>> known_;
  std::size_t work_ = 0;
};

}  // namespace readback::cfg

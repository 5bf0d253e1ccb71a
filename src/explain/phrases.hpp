// The shortest strings of tokens that symbols derive, and that stand around them.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "cfg/grammar.hpp"
#include "explain/samples.hpp"
#include "explain/steps.hpp"

namespace readback::explain {

using cfg::ProductionId;

/// Tokens and what they cost. A whole input ends with the end of the input.
struct Phrase {
  static constexpr std::uint32_t kTooLong = kNone - 1;  ///< the tokens are not kept

  std::vector<Symbol> tokens;
  std::uint32_t cost = 0;

  static Phrase none() { return {{}, kNone}; }
  bool exists() const { return cost != kNone; }
  bool is_spelled_out() const { return cost < kTooLong; }
  /// Takes the other if that is cheaper, and says so.
  bool improve(Phrase other);
};

Phrase operator+(Phrase left, const Phrase& right);

/// Where a symbol stands in a production.
struct Use {
  ProductionId production;
  std::uint32_t index = 0;
};

class Phrases {
 public:
  Phrases(const cfg::Grammar& grammar, const Samples& samples);

  const cfg::Grammar& grammar() const { return grammar_; }
  const std::vector<Use>& uses(Symbol symbol) const { return uses_[symbol]; }
  Symbol left(Use use) const { return grammar_.productions[use.production].left; }
  std::span<const Symbol> before(Use use) const { return right(use).first(use.index); }
  std::span<const Symbol> from(Use use) const { return right(use).subspan(use.index); }
  std::span<const Symbol> after(Use use) const { return from(use).subspan(1); }

  bool is_nullable(Symbol symbol) const { return nullable_[symbol]; }
  /// The tokens that the symbol can start with.
  const BitSet& first(Symbol symbol) const { return first_[symbol]; }
  /// No lower than that of any symbol that this one can start with.
  std::uint32_t height(Symbol symbol) const { return heights_[symbol]; }

  const Phrase& shortest(Symbol symbol) const { return shortest_[symbol]; }
  Phrase shortest(std::span<const Symbol> symbols) const;

  /// The shortest whole input in which `symbol` derives `phrase`.
  Phrase in_context(Symbol symbol, Phrase phrase) const;

 private:
  std::span<const Symbol> right(Use use) const {
    return grammar_.productions[use.production].right;
  }
  void find_shortest(const Samples& samples);
  void find_first();
  void find_contexts();

  const cfg::Grammar& grammar_;
  std::vector<std::vector<Use>> uses_;
  std::vector<bool> nullable_;
  std::vector<BitSet> first_;
  std::vector<std::uint32_t> heights_;
  std::vector<Phrase> shortest_;
  std::vector<Use> contexts_;  // the use that lies on the cheapest way to the start
};

/// The shortest phrases that agree with a given lookahead as far as it goes.
class Lookahead {
 public:
  /// For each number of the lookahead's tokens, the shortest phrase after which that many are read.
  using Progress = std::vector<Phrase>;

  /// `word` has the tokens that may stand at each place. Some phrases are missing if that takes
  /// all the steps.
  Lookahead(const Phrases& phrases, std::vector<BitSet> word, Steps& steps);

  std::uint32_t length() const { return size32(word_); }
  const BitSet& first() const { return word_.front(); }

  /// What the symbols can derive when `read` tokens of the lookahead lie before them.
  Progress advance(std::span<const Symbol> symbols, std::uint32_t read) const;

 private:
  void find_phrases_from(std::uint32_t read, Steps& steps);

  const Phrases& phrases_;
  std::vector<BitSet> word_;
  HashMap<std::pair<Symbol, std::uint32_t>, Progress> known_;  // those that read something
};

}  // namespace readback::explain

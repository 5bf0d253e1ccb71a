// Strings of at most k tokens, as lookahead is made of.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/grammar.hpp"
#include "support/bit_set.hpp"
#include "support/hash.hpp"
#include "support/limits.hpp"

namespace readback::cfg {

/// A word's number. A word of one token has the number of that token.
using Word = std::uint32_t;

/// Numbers words as they come up, so that a set of them is a BitSet.
class Words {
 public:
  /// `k` is at least 1.
  Words(std::uint32_t token_count, std::uint32_t k,
        std::size_t max_states = limits::kMachineStates);

  std::uint32_t k() const { return k_; }
  Word empty() const { return empty_; }
  std::uint32_t length(Word word) const { return nodes_[word].length; }
  /// Whether nothing can be added: it has k tokens, or ends the input.
  bool is_complete(Word word) const {
    return length(word) == k_ || nodes_[word].last == kEndOfInput;
  }
  /// The first `count` tokens, or all if there are no more.
  Word prefix(Word word, std::uint32_t count) const;
  Symbol at(Word word, std::uint32_t index) const { return nodes_[prefix(word, index + 1)].last; }
  std::vector<Symbol> tokens(Word word) const;

  /// Throws LimitExceeded.
  Word extend(Word word, Symbol token);

  /// Each word of `left` followed by each of `right`, cut to k tokens. Throws LimitExceeded.
  BitSet concatenate(const BitSet& left, const BitSet& right);

 private:
  struct Node {
    Word before;
    Symbol last;
    std::uint32_t length;
  };

  Word append(Word word, Word more);

  std::uint32_t k_;
  Word empty_;
  std::size_t joins_ = 0;
  std::size_t most_joins_;
  std::vector<Node> nodes_;
  HashMap<std::pair<Word, Symbol>, Word> longer_;
};

}  // namespace readback::cfg

// Sentences that are like a given one.
#pragma once

#include <cstddef>
#include <random>
#include <vector>

#include "explain/phrases.hpp"
#include "explain/runs.hpp"

namespace readback::explain {

/// Replaces a few subtrees of a sentence by random ones for the same symbols.
class Variations {
 public:
  /// `run` accepts `input`. Most variations keep the rules that are open after `read` tokens.
  Variations(const Phrases& phrases, std::vector<Symbol> input, const Run& run, std::size_t read);

  std::vector<Symbol> next(std::mt19937& random) const;

 private:
  struct Subtree {
    Symbol symbol;
    std::uint32_t begin;
    std::uint32_t end;
  };

  /// Takes `choices` random productions, and the shortest ones after that.
  void derive(Symbol symbol, std::size_t& choices, std::mt19937& random,
              std::vector<Symbol>& out) const;

  const Phrases& phrases_;
  std::vector<Symbol> input_;
  std::vector<Subtree> subtrees_;  // each as often as it is likely
};

}  // namespace readback::explain

// Seeded random grammars, and short inputs for them.
#pragma once

#include <cstdint>
#include <random>
#include <string>
#include <vector>

namespace readback::testing {

/// Gives the same numbers with every standard library.
class Random {
 public:
  explicit Random(int seed) : engine_(static_cast<std::uint32_t>(seed)) {}
  /// From 0 up to `bound`, exclusive.
  std::uint32_t below(std::size_t bound) { return static_cast<std::uint32_t>(engine_() % bound); }

 private:
  std::mt19937 engine_;
};

struct GrammarShape {
  std::uint32_t rules = 3;   ///< at most; they are S, A, B and so on
  std::uint32_t tokens = 3;  ///< they are "a", "b" and so on
  bool bnf = false;
};

/// The text of a grammar. It may be ill-formed, ambiguous, or anything else.
std::string random_grammar(Random& random, const GrammarShape& shape = {});

/// All strings of at most `length` of the first `tokens` letters, the shorter first.
std::vector<std::string> all_inputs(std::uint32_t tokens, std::size_t length);

}  // namespace readback::testing

// Where two readings of a word differ, in terms of the expression.
#pragma once

#include <cstdint>
#include <vector>

#include "regular/two_paths.hpp"

namespace readback::regular {

/// A subexpression, and the letters of the word that it matches.
struct Share {
  const Expression* part;
  std::uint32_t begin;
  std::uint32_t end;
  bool operator==(const Share&) const = default;
};

/// The first subexpression that matches the same letters in both readings and shares them out
/// differently: to another alternative, in other iterations, or among the parts of a sequence.
struct Divergence {
  Share whole;  ///< of a sequence, only the letters of the parts that differ
  std::vector<Share> one;
  std::vector<Share> other;
};

/// `paths` must be two readings in all_readings() of `expression`.
Divergence divergence(const Expression& expression, const TwoPaths& paths);

}  // namespace readback::regular

// How the number of readings grows with the length of the word.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "regular/expression.hpp"

namespace readback::regular {

/// Words that have ever more readings as their middle part is repeated.
struct Pump {
  std::vector<Letter> prefix;
  std::vector<Letter> repeat;
  std::vector<Letter> suffix;
};

struct UnboundedGrowth {
  std::uint32_t degree = 0;  ///< of the polynomial; 0 if growth is exponential
  Pump pump;
  /// The repetition that reads the repeated part in two ways, or the two that share it out.
  std::vector<const Expression*> loops;
};

/// None if some number bounds the advancing_readings() of every word. `expression` must be
/// unrolled. Throws LimitExceeded.
std::optional<UnboundedGrowth> unbounded_growth(const Expression& expression);

}  // namespace readback::regular

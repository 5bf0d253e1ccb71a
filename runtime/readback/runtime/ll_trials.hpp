// Tries tokens on the stack of the LL(1) parser, which stays as it is. The stacks that come of that
// share their parts.
#ifndef READBACK_RUNTIME_LL_TRIALS_HPP
#define READBACK_RUNTIME_LL_TRIALS_HPP

#include <cstddef>
#include <cstdint>
#include <optional>

#include "interner.hpp"
#include "ll_driver.hpp"

namespace readback::runtime::detail {

/// A configuration is one stack here. A prefix of the parser's own has its length as its number.
template <class Tables>
class LlTrials {
 public:
  explicit LlTrials(const LlDriver<Tables>& driver) : driver_(driver) {}

  Configuration start() const { return static_cast<Configuration>(driver_.stack().size()); }
  std::uint32_t depth(Configuration stack) const { return cell(stack)[kDepth]; }

  /// After the end of the input, anything but kFailed means that the input is accepted.
  Configuration after(Configuration stack, std::uint32_t token) {
    const Configuration matched = match(stack, token);
    if (matched != kFailed || !driver_.productions().is_closer(token)) return matched;
    return match(match(stack, driver_.productions().omitted), token);
  }

 private:
  enum Field : std::uint8_t { kSymbol, kBelow, kDepth };

  Configuration match(Configuration stack, std::uint32_t token) {
    if (token >= driver_.productions().token_count) return kFailed;
    while (stack != kFailed) {
      const Interner::Record top = cell(stack);
      if (top[kSymbol] == token) return token == kEndOfInput ? stack : top[kBelow];
      const std::optional<std::uint32_t> production = driver_.production_for(top[kSymbol], token);
      if (!production) break;
      stack = top[kBelow];
      for (const Goal& goal : driver_.productions().right_side(*production))
        stack = start() + 1 + cells_.number_of({goal.symbol, stack, depth(stack) + 1, 0});
    }
    return kFailed;
  }

  Interner::Record cell(Configuration stack) const {
    if (stack > start()) return cells_[stack - start() - 1];
    return {driver_.stack()[stack - 1].symbol, stack - 1, stack, 0};
  }

  const LlDriver<Tables>& driver_;
  Interner cells_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LL_TRIALS_HPP

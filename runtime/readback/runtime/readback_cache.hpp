// Memoises the readback of long handles.
//
// A list is one handle, so it lies on the stack whole. Each error within it tries tokens that would
// end it, and each such trial reads it back to its start. The cache knows where a readback ends
// from one place in every kStride, so that all errors together read the list only once.
#ifndef READBACK_RUNTIME_READBACK_CACHE_HPP
#define READBACK_RUNTIME_READBACK_CACHE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "compiler.hpp"
#include "steps.hpp"

namespace readback::runtime::detail {

/// A readback under way: its next step, and the number of the stack that is left.
struct Descent {
  std::uint32_t step;
  std::size_t stack;
  bool operator==(const Descent&) const = default;
};

/// Does the next step if that needs only the stack, and returns whether it did. `stacks` gives the
/// `top` entry of a stack, and the stack `below` that.
template <class Tables, class Stacks>
bool descend(const Tables& tables, const Stacks& stacks, Descent& descent) {
  const auto step = tables.steps[descent.step];
  if (step.op == Op::take) {
    descent = {step.next, stacks.below(descent.stack)};
    return true;
  }
  if (step.op != Op::test_state && step.op != Op::test_symbol) return false;
  std::size_t deep = descent.stack;
  for (std::uint32_t depth = 0; depth < step.argument; ++depth) deep = stacks.below(deep);
  const auto [state, symbol] = stacks.top(deep);
  descent.step = tables.rows.look_up(step, step.op == Op::test_state ? state : symbol);
  return true;
}

class ReadbackCache {
 public:
  static constexpr std::size_t kStride = 512;

  /// Descends up to the first step that needs more than the stack. A stack's number must be greater
  /// than that of the stack below it.
  template <class Tables, class Stacks>
  READBACK_NOINLINE Descent end_of(const Tables& tables, const Stacks& stacks, Descent descent) {
    std::vector<Descent> passed;
    for (std::size_t block = descent.stack / kStride; descend(tables, stacks, descent);) {
      if (descent.stack / kStride == block) continue;
      block = descent.stack / kStride;
      if (jump(descent)) break;
      passed.push_back(descent);
    }
    for (const Descent from : passed) {
      blocks_.resize(std::max(blocks_.size(), from.stack / kStride + 1));
      blocks_[from.stack / kStride].push_back({from, descent});
    }
    return descent;
  }

  /// The stacks from this number on have changed.
  void forget_from(std::size_t stack) {
    if (stack / kStride < blocks_.size()) blocks_.resize(stack / kStride);
  }

 private:
  struct Known {
    Descent from;
    Descent to;
  };

  bool jump(Descent& descent) const {
    if (descent.stack / kStride >= blocks_.size()) return false;
    for (const Known& known : blocks_[descent.stack / kStride]) {
      if (known.from != descent) continue;
      descent = known.to;
      return true;
    }
    return false;
  }

  std::vector<std::vector<Known>> blocks_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_READBACK_CACHE_HPP

// Tries tokens on stacks that share their parts, as the search for a repair must by the thousand.
//
// A trial knows only the token that it is to shift. Where the parser would look further, or fork,
// it goes every way. So the same trials serve any amount of lookahead, and GLR.
#ifndef READBACK_RUNTIME_TRIALS_HPP
#define READBACK_RUNTIME_TRIALS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include "lr_driver.hpp"
#include "notebook.hpp"

namespace readback::runtime::detail {

/// Equal stacks have equal numbers. The first are the prefixes of the parser's own stack.
using StackId = std::uint32_t;
/// A set of stacks, likewise.
using Configuration = std::uint32_t;

inline constexpr StackId kAcceptedStack = std::numeric_limits<StackId>::max();
inline constexpr Configuration kFailed = 0;

template <class Tables>
class Trials {
 public:
  /// Of more stacks than this, the rest are dropped.
  static constexpr std::size_t kMostStacks = 32;

  /// The driver must stay as it is while the trials last.
  template <class Driver>
  Trials(const Driver& driver, std::uint32_t token_count)
      : tables_(driver.tables()), token_count_(token_count), base_(driver.stack()) {
    driver.for_each_stack(kMostStacks, [&](std::size_t kept, std::span<const StackEntry> above) {
      auto stack = static_cast<StackId>(kept - 1);
      for (const StackEntry entry : above) stack = push(stack, entry);
      shifted_.push_back(stack);
    });
    start_ = intern();
  }

  Configuration start() const { return start_; }
  std::uint32_t token_count() const { return token_count_; }
  StackId lowest_stack(Configuration configuration) const {
    StackId best = lists_[configuration].stack;
    for (; configuration != kFailed; configuration = lists_[configuration].rest) {
      if (height(lists_[configuration].stack) < height(best)) best = lists_[configuration].stack;
    }
    return best;
  }
  /// A measure of the time spent.
  std::size_t work() const { return work_; }

  /// After the end of the input, anything but kFailed means that the input is accepted.
  Configuration after(Configuration configuration, std::uint32_t token) {
    ++work_;
    shifted_.clear();
    for (; configuration != kFailed; configuration = lists_[configuration].rest) {
      shift(lists_[configuration].stack, token, shifted_);
    }
    return intern();
  }

  /// Adds the stacks that `token` can lead to.
  void shift(StackId stack, std::uint32_t token, std::vector<StackId>& shifted) {
    constexpr std::size_t kMostForks = 400;
    ++work_;
    if (token >= token_count_) return;
    forks_.clear();
    ceiling_ = height(stack) + kMostEmptyRules;
    ways_.assign(1, {tables_.first_steps[top(stack).state], stack, false});
    // Breadth first, for with cycles in the grammar the longer ways are detours.
    const std::size_t enough = shifted.size() + kMostStacks / 4;
    for (std::size_t i = 0; i < std::min(ways_.size(), kMostForks) && shifted.size() < enough;
         ++i) {
      Way way = ways_[i];
      if (!follow(way, token)) continue;
      const auto step = tables_.steps[way.step];
      if (step.op != Op::shift && step.op != Op::accept) continue;
      shifted.push_back(step.op == Op::accept ? kAcceptedStack
                                              : push(way.stack, {step.argument, token}));
    }
  }

  StackEntry top(StackId stack) const { return is_base(stack) ? base_[stack] : cell(stack).entry; }
  StackId below(StackId stack) const { return is_base(stack) ? stack - 1 : cell(stack).below; }
  std::size_t height(StackId stack) const {
    return is_base(stack) ? stack + 1 : cell(stack).height;
  }

 private:
  /// In a row. With hidden left recursion there would be no end to them.
  static constexpr std::size_t kMostEmptyRules = 256;

  struct Cell {
    StackEntry entry;
    StackId below;
    std::uint32_t height;
  };

  struct List {
    StackId stack;
    Configuration rest;
  };

  struct Way {
    std::uint32_t step;
    StackId stack;
    bool has_inserted;
  };

  bool is_base(StackId stack) const { return stack < base_.size(); }
  const Cell& cell(StackId stack) const { return cells_[stack - base_.size()]; }

  StackId push(StackId stack, StackEntry entry) {
    if (is_base(stack + 1) && base_[stack + 1] == entry) return stack + 1;
    std::uint64_t& pushed = pushed_[{stack, pair_of(entry.state, entry.symbol)}];
    if (pushed == 0) {
      pushed = base_.size() + cells_.size();
      cells_.push_back({entry, stack, static_cast<std::uint32_t>(height(stack) + 1)});
    }
    return static_cast<StackId>(pushed);
  }

  /// The stacks in `shifted_`, as a list in descending order.
  Configuration intern() {
    Configuration list = kFailed;
    for (std::size_t count = 0; !shifted_.empty() && count < kMostStacks; ++count) {
      const StackId stack = *std::min_element(shifted_.begin(), shifted_.end());
      std::erase(shifted_, stack);
      std::uint64_t& longer = listed_[{stack, list}];
      if (longer == 0) {
        longer = lists_.size();
        lists_.push_back({stack, list});
      }
      list = static_cast<Configuration>(longer);
    }
    return list;
  }

  /// Returns false if the way goes round a cycle of the grammar, which Brent's method finds.
  bool follow(Way& way, std::uint32_t token) {
    Way marked = way;
    for (std::size_t count = 1; is_on_its_way(way, token); ++count, ++work_) {
      if (way.step == marked.step && way.stack == marked.stack) return false;
      if ((count & (count - 1)) == 0) marked = way;
    }
    return true;
  }

  /// Does one step, unless the way has come to its end.
  bool is_on_its_way(Way& way, std::uint32_t token) {
    const auto step = tables_.steps[way.step];
    switch (step.op) {
      case Op::take:
      case Op::test_state:
      case Op::test_symbol: read_back(way); return true;
      case Op::insert:
        if (std::exchange(way.has_inserted, true)) return false;
        [[fallthrough]];
      case Op::finish: {
        const std::uint32_t state = tables_.rows.look_up(step, top(way.stack).state);
        if (height(way.stack) > ceiling_) return false;
        way.stack = push(way.stack, {state, step.argument});
        way.step = tables_.first_steps[state];
        return true;
      }
      case Op::test_token:
        if (step.argument == 0) {
          way.step = tables_.rows.look_up(step, token);
          return true;
        }
        for (std::uint32_t next = 0; next < token_count_; ++next)
          fork(way, tables_.rows.look_up(step, next));
        return false;
      case Op::fork:
        fork(way, step.argument);
        fork(way, step.next);
        return false;
      default: return false;
    }
  }

  void fork(Way way, std::uint32_t step) {
    way.step = step;
    if (forks_.is_new({step, way.stack})) ways_.push_back(way);
  }

  /// A list on the parser's own stack may be very long, so it is read back only once.
  void read_back(Way& way) {
    constexpr std::size_t kShort = 8;
    for (std::size_t i = 0; i < kShort; ++i) {
      if (!looks_down(way)) return;
    }
    if (!is_base(way.stack)) return;
    std::uint64_t& end = walks_[{way.step, way.stack}];
    while (end == 0 && looks_down(way)) {
    }
    if (end == 0) end = pair_of(way.step, way.stack);
    way.step = static_cast<std::uint32_t>(end >> 32);
    way.stack = static_cast<StackId>(end);
  }

  /// Does the step if it needs only the stack.
  bool looks_down(Way& way) const {
    const auto step = tables_.steps[way.step];
    if (step.op == Op::take) {
      way.stack = below(way.stack);
      way.step = step.next;
      return true;
    }
    if (step.op != Op::test_state && step.op != Op::test_symbol) return false;
    StackId deep = way.stack;
    for (std::uint32_t depth = 0; depth < step.argument; ++depth) deep = below(deep);
    way.step =
        tables_.rows.look_up(step, step.op == Op::test_state ? top(deep).state : top(deep).symbol);
    return true;
  }

  const Tables& tables_;
  std::uint32_t token_count_;
  std::span<const StackEntry> base_;
  std::vector<Cell> cells_;
  std::vector<List> lists_{List{}};
  Notebook pushed_;
  Notebook listed_;
  Notebook walks_;
  std::vector<StackId> shifted_;
  Configuration start_ = kFailed;
  std::size_t work_ = 0;

  // Of the shift at hand.
  std::vector<Way> ways_;
  Notebook forks_;
  std::size_t ceiling_ = 0;
};

template <template <class...> class Driver, class Tables, class... Rest>
Trials(const Driver<Tables, Rest...>&, std::uint32_t) -> Trials<Tables>;

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_TRIALS_HPP

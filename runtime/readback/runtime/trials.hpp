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

#include "compiler.hpp"
#include "interner.hpp"
#include "lr_driver.hpp"
#include "notebook.hpp"

namespace readback::runtime::detail {

/// Equal stacks have equal numbers. The first are those that the parser itself holds.
using StackId = std::uint32_t;
inline constexpr StackId kAcceptedStack = std::numeric_limits<StackId>::max();

/// A configuration is a set of stacks here.
template <class Driver>
class Trials {
 public:
  /// Of more stacks than this, the rest are dropped.
  static constexpr std::size_t kMostStacks = 32;

  /// The driver must stay as it is while the trials last.
  Trials(Driver& driver, std::uint32_t token_count)
      : driver_(driver),
        tables_(driver.tables()),
        token_count_(token_count),
        base_count_(driver.stacks().count()) {
    driver.stacks().for_each(kMostStacks, [&](std::size_t base, std::span<const StackEntry> above) {
      auto stack = static_cast<StackId>(base);
      for (const StackEntry entry : above) stack = push(stack, entry);
      shifted_.push_back(stack);
    });
    start_ = intern();
  }

  Configuration start() const { return start_; }
  std::uint32_t token_count() const { return token_count_; }
  StackId lowest_stack(Configuration configuration) const {
    StackId best = list(configuration).stack;
    for (; configuration != kFailed; configuration = list(configuration).rest) {
      if (height(list(configuration).stack) < height(best)) best = list(configuration).stack;
    }
    return best;
  }
  std::size_t depth(Configuration configuration) const {
    return height(lowest_stack(configuration));
  }
  /// A measure of the time spent.
  std::size_t work() const { return work_; }
  /// After so much more work, no token fits until more is allowed. That ends any search, and what
  /// it has found by then still holds.
  void allow(std::size_t work = kNoLimit) { limit_ = work_ + work; }
  bool is_spent() const { return work_ >= limit_; }

  /// After the end of the input, anything but kFailed means that the input is accepted.
  Configuration after(Configuration configuration, std::uint32_t token) {
    if (is_spent()) return kFailed;
    ++work_;
    shifted_.clear();
    for (; configuration != kFailed; configuration = list(configuration).rest) {
      shift(list(configuration).stack, token, shifted_);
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
    ways_.assign(1, {tables_.first_steps[top(stack).state], stack});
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

  StackEntry top(std::size_t stack) const {
    return is_base(stack) ? driver_.stacks().top(stack) : cell(stack).entry;
  }
  StackId below(std::size_t stack) const {
    return is_base(stack) ? static_cast<StackId>(driver_.stacks().below(stack)) : cell(stack).below;
  }
  /// In GLR's graph it is only greater than the height of the stack below.
  std::size_t height(StackId stack) const {
    return is_base(stack) ? stack + 1 : cell(stack).height;
  }

  /// Frees all configurations and all other stacks, and returns the new number of this one.
  READBACK_COLD StackId keep_only(StackId stack) {
    std::vector<StackEntry> above;
    for (; !is_base(stack); stack = below(stack)) above.push_back(top(stack));
    cells_ = lists_ = {};
    walks_.clear();
    for (; !above.empty(); above.pop_back()) stack = push(stack, above.back());
    return stack;
  }

 private:
  static constexpr std::size_t kNoLimit = std::numeric_limits<std::size_t>::max() / 2;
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
    InsertionLimit insertions = {};
  };

  bool is_base(std::size_t stack) const { return stack < base_count_; }
  Cell cell(std::size_t stack) const {
    const auto [state, symbol, lower, levels] = cells_[stack - base_count_];
    return {{state, symbol}, lower, levels};
  }
  List list(Configuration configuration) const {
    return {lists_[configuration - 1][0], lists_[configuration - 1][1]};
  }

  StackId push(StackId stack, StackEntry entry) {
    const std::span<const StackEntry> single = driver_.stack();
    if (stack + 1 < single.size() && single[stack + 1] == entry) return stack + 1;
    const auto levels = static_cast<std::uint32_t>(height(stack) + 1);
    return static_cast<StackId>(base_count_ +
                                cells_.number_of({entry.state, entry.symbol, stack, levels}));
  }

  /// The stacks in `shifted_`, as a list in descending order.
  Configuration intern() {
    Configuration rest = kFailed;
    for (std::size_t count = 0; !shifted_.empty() && count < kMostStacks; ++count) {
      const StackId stack = *std::min_element(shifted_.begin(), shifted_.end());
      std::erase(shifted_, stack);
      rest = 1 + lists_.number_of({stack, rest, 0, 0});
    }
    return rest;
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
        if (!way.insertions.allows(token, height(way.stack))) return false;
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
    Descent descent{way.step, way.stack};
    std::size_t count = 0;
    while (count < kShort && descend(tables_, *this, descent)) ++count;
    if (count == kShort && is_base(descent.stack)) {
      std::uint64_t& end = walks_[{descent.step, descent.stack}];
      if (end == 0) {
        descent = driver_.cache().end_of(tables_, driver_.stacks(), descent);
        end = pair_of(descent.step, static_cast<StackId>(descent.stack));
      }
      descent = {static_cast<std::uint32_t>(end >> 32), static_cast<StackId>(end)};
    }
    way.step = descent.step;
    way.stack = static_cast<StackId>(descent.stack);
  }

  Driver& driver_;
  decltype(std::declval<Driver>().tables()) tables_;
  std::uint32_t token_count_;
  std::size_t base_count_;  // of the parser's own stacks
  Interner cells_;
  Interner lists_;
  Notebook walks_;
  std::vector<StackId> shifted_;
  Configuration start_ = kFailed;
  std::size_t work_ = 0;
  std::size_t limit_ = kNoLimit;

  // Of the shift at hand.
  std::vector<Way> ways_;
  Notebook forks_;
  std::size_t ceiling_ = 0;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_TRIALS_HPP

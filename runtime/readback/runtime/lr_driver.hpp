// The table-driven LR parser.
#ifndef READBACK_RUNTIME_LR_DRIVER_HPP
#define READBACK_RUNTIME_LR_DRIVER_HPP

#include <cstddef>
#include <cstdint>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "progress.hpp"
#include "steps.hpp"

namespace readback::runtime::detail {

struct StackEntry {
  std::uint32_t state;
  std::uint32_t symbol;
  bool operator==(const StackEntry&) const = default;
  bool operator<(const StackEntry& other) const {
    return std::pair(state, symbol) < std::pair(other.state, other.symbol);
  }
};

/// For each state and token the step after the test of that token, which saves two look-ups of
/// three. It may be empty. In it, a shift's `next` is where the next state's row starts, and
/// elsewhere 0.
struct ForwardTable {
  std::span<const Step<std::uint32_t>> cells;
  std::uint32_t width = 0;
};

/// A parser's configuration between two tokens. A copy goes on independently.
template <class Tables>
class LrDriver {
 public:
  using Entry = StackEntry;
  static constexpr bool kIsBottomUp = true;

  explicit LrDriver(const Tables& tables, ForwardTable forward = {})
      : tables_(&tables), forward_(forward) {}

  const Tables& tables() const { return *tables_; }
  std::uint32_t lookahead() const { return tables_->lookahead; }
  std::span<const Entry> stack() const { return {entries_.data(), height_}; }

  /// `visit` gets how much of stack() to keep, and what lies above that. Here there is just one.
  template <class Visit>
  void for_each_stack(std::size_t /*most*/, Visit visit) const {
    visit(height_, std::span<const Entry>());
  }

  bool has(std::size_t depth) const { return depth < height_; }
  /// `has` must have said so.
  const Entry& deep(std::size_t depth) const { return entries_[height_ - 1 - depth]; }

  void pop(std::size_t count) { height_ -= count; }
  void push(Entry entry) {
    if (height_ == entries_.size()) grow();
    entries_[height_++] = entry;
  }

  /// Runs until it has shifted a token. `ahead(n)` gives the kind of the token n places on.
  /// At a fork it stops, with the stack as it was before the handle that it was reading back.
  template <class Ahead, class Listener>
  Progress advance(Ahead&& ahead, Listener& listener) {
    return take_steps<false>(ahead, listener);
  }

  /// The same, but it goes on after a shift.
  template <class Listener>
  [[gnu::flatten]] Progress run(TokenStream& tokens, Listener& listener) {
    Listener local = listener;
    const Progress progress = take_steps<true>(tokens, local);
    listener = local;
    return progress;
  }

 private:
  [[gnu::noinline]] void grow() { entries_.resize(2 * entries_.size()); }

  /// All that it needs at each step is kept in local variables, so it is one function.
  template <bool GoesOn, class Ahead, class Listener>
  // NOLINTNEXTLINE(readability-function-cognitive-complexity)
  Progress take_steps(Ahead& ahead, Listener& listener) {
    const Tables tables = *tables_;
    const ForwardTable forward = forward_;
    Entry* top = &entries_[height_ - 1];
    Entry* cursor = top;
    const Entry* last = &entries_.back();
    std::uint32_t token = ahead(0);
    const auto stop = [&](Progress progress) {
      height_ = static_cast<std::size_t>(top - entries_.data()) + 1;
      return progress;
    };
    const auto enter = [&](Entry entry) {
      if (cursor == last) [[unlikely]] {
        const std::ptrdiff_t index = cursor - entries_.data();
        grow();
        cursor = entries_.data() + index;
        last = &entries_.back();
      }
      *(top = ++cursor) = entry;
    };
    const auto* const steps = tables.steps.data();
    const auto first_step = [&](std::uint32_t state, std::size_t row) {
      if constexpr (std::is_same_v<decltype(steps), const Step<std::uint32_t>* const>) {
        if (forward.width != 0) return forward.cells.data() + token + row;
      }
      return steps + tables.first_steps[state];
    };
    bool has_inserted = false;
    for (const auto* step = first_step(top->state, std::size_t{top->state} * forward.width);;) {
      // A listener may look at the stack.
      if constexpr (!GoesOn) height_ = static_cast<std::size_t>(cursor - entries_.data()) + 1;
      const Op op = step->op;
      const std::uint32_t argument = step->argument;
      if (op == Op::shift) {
        const std::size_t row =
            step->next != 0 ? step->next : std::size_t{argument} * forward.width;
        if (!listener.shift()) return stop(Progress::exhausted);
        enter({argument, token});
        if constexpr (GoesOn) {
          ahead.advance();
        } else {
          return stop(Progress::shifted);
        }
        token = ahead(0);
        has_inserted = false;
        step = first_step(argument, row);
      } else if (op == Op::take) {
        step = steps + step->next;
        listener.take(argument);
        --cursor;
      } else if (op == Op::finish || (op == Op::insert && !std::exchange(has_inserted, true))) {
        const std::uint32_t state = tables.rows.look_up(*step, cursor->state);
        if (!listener.finish(argument)) return stop(Progress::exhausted);
        enter({state, argument});
        step = first_step(state, std::size_t{state} * forward.width);
      } else if (op == Op::test_state) {
        step = steps + tables.rows.look_up(*step, (cursor - argument)->state);
      } else if (op == Op::test_symbol) {
        step = steps + tables.rows.look_up(*step, (cursor - argument)->symbol);
      } else if (op == Op::test_token) {
        step = steps + tables.rows.look_up(*step, argument == 0 ? token : ahead(argument));
      } else {
        return stop(op == Op::accept ? Progress::accepted
                    : op == Op::fork ? Progress::forked
                                     : Progress::failed);
      }
    }
  }

  const Tables* tables_;
  ForwardTable forward_;
  std::vector<Entry> entries_ = std::vector<Entry>(64);  // popping leaves them be
  std::size_t height_ = 1;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LR_DRIVER_HPP

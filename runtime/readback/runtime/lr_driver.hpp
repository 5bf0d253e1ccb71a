// The table-driven LR parser.
#ifndef READBACK_RUNTIME_LR_DRIVER_HPP
#define READBACK_RUNTIME_LR_DRIVER_HPP

#include <compare>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "progress.hpp"
#include "steps.hpp"

namespace readback::runtime::detail {

struct StackEntry {
  std::uint32_t state;
  std::uint32_t symbol;
  auto operator<=>(const StackEntry&) const = default;
};

/// A parser's configuration between two tokens. A copy goes on independently.
template <class Tables>
class LrDriver {
 public:
  using Entry = StackEntry;
  static constexpr bool kIsBottomUp = true;

  explicit LrDriver(const Tables& tables) : tables_(&tables) {}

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
    if (height_ == entries_.size()) entries_.resize(2 * height_);
    entries_[height_++] = entry;
  }

  /// Runs until it has shifted a token. `ahead(n)` gives the kind of the token n places on.
  /// At a fork it stops, with the stack as it was before the handle that it was reading back.
  template <class Ahead, class Listener>
  Progress advance(Ahead&& ahead, Listener& listener) {
    std::size_t full_height = height_;
    bool has_inserted = false;
    for (std::uint32_t next = tables_->first_steps[deep(0).state];;) {
      const auto& step = tables_->steps[next];
      switch (step.op) {
        case Op::error: return Progress::failed;
        case Op::accept: return Progress::accepted;
        case Op::fork: height_ = full_height; return Progress::forked;
        case Op::shift:
          if (!listener.shift()) return Progress::exhausted;
          push({step.argument, ahead(0)});
          return Progress::shifted;
        case Op::take:
          listener.take(step.argument);
          pop(1);
          next = step.next;
          break;
        case Op::insert:
          if (std::exchange(has_inserted, true)) return Progress::failed;
          [[fallthrough]];
        case Op::finish: {
          if (!listener.finish(step.argument)) return Progress::exhausted;
          const std::uint32_t state = tables_->rows.look_up(step, deep(0).state);
          push({state, step.argument});
          full_height = height_;
          next = tables_->first_steps[state];
          break;
        }
        case Op::test_token: next = tables_->rows.look_up(step, ahead(step.argument)); break;
        case Op::test_state: next = tables_->rows.look_up(step, deep(step.argument).state); break;
        case Op::test_symbol: next = tables_->rows.look_up(step, deep(step.argument).symbol); break;
      }
    }
  }

 private:
  const Tables* tables_;
  std::vector<Entry> entries_{Entry{0, 0}};  // popping leaves them be
  std::size_t height_ = 1;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LR_DRIVER_HPP

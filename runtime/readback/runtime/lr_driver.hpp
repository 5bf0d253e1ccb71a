// The table-driven LR parser.
#ifndef READBACK_RUNTIME_LR_DRIVER_HPP
#define READBACK_RUNTIME_LR_DRIVER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <type_traits>
#include <utility>

#include "compiler.hpp"
#include "pod_vector.hpp"
#include "progress.hpp"
#include "readback_cache.hpp"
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

/// A view of the stacks that a parser holds, each by a number. Here they are the prefixes of one
/// stack, and the number is the index of the top entry.
struct SingleStack {
  std::span<const StackEntry> entries;

  std::size_t count() const { return entries.size(); }
  StackEntry top(std::size_t stack) const { return entries[stack]; }
  static std::size_t below(std::size_t stack) { return stack - 1; }

  /// Visits those that the parser goes on with, each as a number and the entries above that stack.
  template <class Visit>
  void for_each(std::size_t /*most*/, Visit visit) const {
    visit(count() - 1, std::span<const StackEntry>());
  }
};

/// For each state and token the step after the test of that token, which saves two look-ups of
/// three. It may be empty. In it, a shift's `next` is where the next state's row starts, and
/// elsewhere 0.
struct ForwardTable {
  std::span<const Step<std::uint32_t>> cells;
  std::uint32_t width = 0;
};

/// Keeps a parser from making up tokens for ever. It may make up one before each token. At the end
/// of the input it may go on, as long as it soon gets lower on the stack than it was.
class InsertionLimit {
 public:
  bool allows(std::uint32_t next_token, std::size_t height) {
    constexpr std::uint32_t kMostAtEnd = 32;
    if (next_token != kEndOfInput) return count_++ == 0;
    if (height < lowest_) count_ = 0;
    lowest_ = std::min(lowest_, height);
    return count_++ < kMostAtEnd;
  }
  void pass_token() { count_ = 0; }

 private:
  std::uint32_t count_ = 0;
  std::size_t lowest_ = std::numeric_limits<std::size_t>::max();
};

/// The listener of a driver that looks for errors. Only with it can the driver be rolled back.
struct Backtracker : Recogniser {};

/// A parser's configuration between two tokens. A copy goes on independently.
template <class Tables>
class LrDriver {
 public:
  using Entry = StackEntry;
  static constexpr bool kIsBottomUp = true;

  explicit LrDriver(const Tables& tables, ForwardTable forward = {})
      : tables_(&tables), forward_(forward) {
    entries_.push_back({});
  }

  const Tables& tables() const { return *tables_; }
  std::uint32_t lookahead() const { return tables_->lookahead; }
  std::span<const Entry> stack() const { return {entries_.data(), entries_.size()}; }
  SingleStack stacks() const { return {stack()}; }
  ReadbackCache& cache() { return cache_; }

  bool has(std::size_t depth) const { return depth < entries_.size(); }
  /// `has` must have said so.
  const Entry& deep(std::size_t depth) const { return entries_[entries_.size() - 1 - depth]; }

  void pop(std::size_t count) { entries_.set_size(entries_.size() - count); }
  void push(Entry entry) { entries_.push_back(entry); }

  /// From here to `roll_back`, each entry that is overwritten goes into an undo log.
  void checkpoint() { intact_ = checkpoint_ = entries_.size(); }
  void roll_back() {
    for (std::size_t i = undo_log_.size(); i-- > 0;)
      entries_[undo_log_[i].index] = undo_log_[i].entry;
    undo_log_.set_size(0);
    entries_.set_size(std::exchange(checkpoint_, 0));
    intact_ = kAll;
  }

  /// Under a Backtracker, this must come before each push.
  void prepare_push(std::size_t index) {
    if (checkpoint_ == 0) return cache_.forget_from(index);
    intact_ = std::min(intact_, index);
    if (index < checkpoint_ && (undo_log_.size() == 0 || undo_log_.back().index != index))
      undo_log_.push_back({index, entries_[index]});
  }

  /// Runs until it has shifted a token. `ahead(n)` gives the kind of the token n places on.
  /// At a fork it stops, with the stack as it was before the handle that it was reading back.
  template <class Ahead, class Listener>
  Progress advance(Ahead&& ahead, Listener& listener) {
    return take_steps<false>(ahead, listener);
  }

  /// The same, but it goes on after a shift.
  template <class Listener>
  READBACK_FLATTEN Progress run(TokenStream& tokens, Listener& listener) {
    Listener local = listener;
    const Progress progress = take_steps<true>(tokens, local);
    listener = local;
    return progress;
  }

 private:
  static constexpr std::size_t kAll = std::numeric_limits<std::size_t>::max();

  struct Overwritten {
    std::size_t index;
    Entry entry;
  };

  /// All that it needs at each step is kept in local variables, so it is one function.
  template <bool GoesOn, class Ahead, class Listener>
  // NOLINTNEXTLINE(readability-function-cognitive-complexity)
  Progress take_steps(Ahead& ahead, Listener& listener) {
    constexpr bool kBacktracks = std::is_same_v<Listener, Backtracker>;
    const Tables tables = *tables_;
    const ForwardTable forward = forward_;
    Entry* top = &entries_.back();
    Entry* cursor = top;
    const Entry* last = &entries_[entries_.capacity() - 1];
    std::uint32_t token = ahead(0);
    const auto index_of = [&](const Entry* entry) {
      return static_cast<std::size_t>(entry - entries_.data());
    };
    const auto stop = [&](Progress progress) {
      entries_.set_size(index_of(top) + 1);
      return progress;
    };
    const auto enter = [&](Entry entry) {
      if constexpr (kBacktracks) prepare_push(index_of(cursor) + 1);
      if (cursor == last) [[unlikely]] {
        const std::ptrdiff_t index = cursor - entries_.data();
        entries_.grow();
        cursor = entries_.data() + index;
        last = &entries_[entries_.capacity() - 1];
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
    InsertionLimit insertions;
    for (const auto* step = first_step(top->state, std::size_t{top->state} * forward.width);;) {
      // A listener may look at the stack.
      if constexpr (!GoesOn) entries_.set_size(index_of(cursor) + 1);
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
        insertions.pass_token();
        step = first_step(argument, row);
      } else if (op == Op::take) {
        step = steps + step->next;
        listener.take(argument);
        --cursor;
        if constexpr (kBacktracks) {
          // The cache speaks of the stack as it is at the checkpoint.
          if (index_of(cursor) % ReadbackCache::kStride != 0 || index_of(cursor) >= intact_)
            continue;
          const Descent end = cache_.end_of(
              tables, stacks(), {static_cast<std::uint32_t>(step - steps), index_of(cursor)});
          step = steps + end.step;
          cursor = &entries_[end.stack];
        }
      } else if (op == Op::finish ||
                 (op == Op::insert && insertions.allows(token, index_of(cursor)))) {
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
  PodVector<Entry> entries_;  // popping leaves them be

  // Only for a Backtracker.
  std::size_t checkpoint_ = 0;  // the height there, or 0 if there is none
  std::size_t intact_ = kAll;   // the entries before it are as at the checkpoint
  PodVector<Overwritten> undo_log_;
  ReadbackCache cache_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LR_DRIVER_HPP

// The table-driven LR parser.
#ifndef READBACK_RUNTIME_LR_DRIVER_HPP
#define READBACK_RUNTIME_LR_DRIVER_HPP

#include <cstddef>
#include <cstdint>
#include <vector>

#include "progress.hpp"
#include "steps.hpp"

namespace readback::runtime::detail {

/// A parser's configuration between two tokens. A copy goes on independently.
template <class Tables>
class LrDriver {
 public:
  struct Entry {
    std::uint32_t state;
    std::uint32_t symbol;
  };

  explicit LrDriver(const Tables& tables) : tables_(&tables) {}

  std::uint32_t lookahead() const { return tables_->lookahead; }
  const std::vector<Entry>& stack() const { return stack_; }

  /// Runs until it has shifted a token. `ahead(n)` gives the kind of the token n places on.
  template <class Ahead, class Listener>
  Progress advance(Ahead&& ahead, Listener& listener) {
    std::uint32_t next = tables_->first_steps[stack_.back().state];
    for (;;) {
      const auto& step = tables_->steps[next];
      switch (step.op) {
        case Op::error: return Progress::failed;
        case Op::accept: return Progress::accepted;
        case Op::shift:
          if (!listener.shift()) return Progress::exhausted;
          stack_.push_back({step.argument, ahead(0)});
          return Progress::shifted;
        case Op::take:
          listener.take(step.argument);
          stack_.pop_back();
          next = step.next;
          break;
        case Op::finish: {
          if (!listener.finish(step.argument)) return Progress::exhausted;
          const std::uint32_t state = tables_->rows.look_up(step, stack_.back().state);
          stack_.push_back({state, step.argument});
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
  const Entry& deep(std::size_t depth) const { return stack_[stack_.size() - 1 - depth]; }

  const Tables* tables_;
  std::vector<Entry> stack_{Entry{0, 0}};
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LR_DRIVER_HPP

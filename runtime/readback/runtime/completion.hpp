// A short way from any stack to the end of a sentence, found by search so that it needs no tables.
//
// Each round looks, breadth first, for the fewest tokens after which the parser can take more off
// the stack than it could before. So the rounds come to an end.
#ifndef READBACK_RUNTIME_COMPLETION_HPP
#define READBACK_RUNTIME_COMPLETION_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "scanner.hpp"
#include "trials.hpp"

namespace readback::runtime::detail {

template <class Tables>
class Completion {
 public:
  Completion(Trials<Tables>& trials, StackId stack)
      : trials_(trials), stack_(stack), floor_(trials.height(stack)) {}

  /// Goes on until there are `count` tokens, or all. False if the search gives up.
  [[gnu::cold]] bool extend_to(std::size_t count) {
    while (!is_complete_ && !has_given_up_ && tokens_.size() < count) {
      has_given_up_ = !repeat_round() && !search_round(1) && !search_round(3);
    }
    return !has_given_up_;
  }

  const std::vector<std::uint32_t>& tokens() const { return tokens_; }

 private:
  struct Reached {
    StackId stack;
    std::uint32_t token;
    std::size_t from;
  };

  /// Deep nesting is mostly closed in the same way again and again.
  [[gnu::cold]] bool repeat_round() {
    if (round_.empty()) return false;
    StackId stack = stack_;
    for (const std::uint32_t token : round_) {
      shifted_.clear();
      trials_.shift(stack, token, shifted_);
      if (shifted_.empty()) return false;
      stack = shifted_.front();
    }
    const std::size_t lowest = trials_.shift(stack, round_.front(), shifted_);
    if (lowest >= floor_) return false;
    end_round(stack, lowest);
    return true;
  }

  /// Stacks of one height are taken for the same if their top `depth` states are.
  [[gnu::cold]] bool search_round(std::size_t depth) {
    constexpr std::size_t kMostWork = 4'000'000;
    const std::size_t limit = trials_.work() + kMostWork;
    std::vector<Reached> queue{{stack_, 0, 0}};
    Notebook seen;
    for (std::size_t at = 0; at < queue.size() && trials_.work() < limit; ++at) {
      std::size_t lowest = floor_;
      for (std::uint32_t token = 0; token < trials_.token_count() && !is_complete_; ++token) {
        shifted_.clear();
        lowest = std::min(lowest, trials_.shift(queue[at].stack, token, shifted_));
        for (const StackId next : shifted_) {
          is_complete_ = is_complete_ || token == kEndOfInput;
          if (!is_complete_ && seen.is_new({view_of(next, depth), trials_.height(next)})) {
            queue.push_back({next, token, at});
          }
        }
      }
      if (!is_complete_ && lowest == floor_) continue;
      round_.clear();
      for (std::size_t i = at; i != 0; i = queue[i].from)
        round_.insert(round_.begin(), queue[i].token);
      end_round(queue[at].stack, lowest);
      return true;
    }
    return false;
  }

  std::uint64_t view_of(StackId stack, std::size_t depth) const {
    std::uint64_t states = 0;
    for (depth = std::min(depth, trials_.height(stack)); depth-- > 0;
         stack = trials_.below(stack)) {
      states = states << 21 ^ trials_.top(stack).state;
    }
    return states;
  }

  void end_round(StackId stack, std::size_t lowest) {
    tokens_.insert(tokens_.end(), round_.begin(), round_.end());
    stack_ = stack;
    floor_ = lowest;
  }

  Trials<Tables>& trials_;
  StackId stack_;
  std::size_t floor_;  // the height down to which some token can take the stack
  bool is_complete_ = false;
  bool has_given_up_ = false;
  std::vector<std::uint32_t> tokens_;
  std::vector<std::uint32_t> round_;  // the tokens of the last one
  std::vector<StackId> shifted_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_COMPLETION_HPP

// A short way from any stack to the end of a sentence.
//
// The tables have the ways out of each state: for each of its kernel items, a shortest word that
// completes it. After that word the parser can take the state off the stack. Which item leads on
// depends on the stack, so each round searches the ways out until one starts lower than any before.
#ifndef READBACK_RUNTIME_COMPLETION_HPP
#define READBACK_RUNTIME_COMPLETION_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <tuple>
#include <vector>

#include "compiler.hpp"
#include "scanner.hpp"
#include "trials.hpp"

namespace readback::runtime::detail {

template <class Driver>
class Completion {
 public:
  Completion(const Syntax& syntax, Trials<Driver>& trials, StackId stack)
      : syntax_(syntax), trials_(trials), stack_(stack), floor_(trials.height(stack)) {}

  /// Goes on until there are `count` tokens, or all, or the search gives up.
  READBACK_COLD void extend_to(std::size_t count) {
    while (!is_complete_ && !has_given_up_ && tokens_.size() < count) {
      has_given_up_ = !repeat_round() && !search_round();
    }
  }

  /// Goes on to the end, and returns whether `most` tokens are enough for that. It frees what it
  /// has passed, and with that all other stacks of the trials.
  READBACK_COLD bool finish(std::size_t most) {
    constexpr std::size_t kAtOnce = 4096;
    while (!is_complete_ && !has_given_up_ && tokens_.size() < most) {
      stack_ = trials_.keep_only(stack_);
      extend_to(std::min(tokens_.size() + kAtOnce, most));
    }
    return is_complete_;
  }

  const std::vector<std::uint32_t>& tokens() const { return tokens_; }

 private:
  using Word = std::span<const std::uint16_t>;

  struct Reached {
    StackId stack;
    Word word;
    std::size_t from;
    std::size_t length;
  };

  /// Deep nesting is mostly closed in the same way again and again.
  READBACK_COLD bool repeat_round() {
    if (round_.empty()) return false;
    const std::vector<StackId> closed = after({stack_}, round_);
    if (closed.empty()) return false;
    const std::vector<StackId> again = after({closed.front()}, Word(round_).first(1));
    if (again.empty() || trials_.height(again.front()) > floor_) return false;
    end_round(closed.front(), trials_.height(again.front()) - 1);
    return true;
  }

  READBACK_COLD bool search_round() {
    constexpr std::size_t kMostWork = 2'000'000;
    const std::size_t limit = trials_.work() + kMostWork;
    reached_.assign(1, {stack_, {}, 0, 0});
    agenda_.assign(1, {0, 0, 0});
    seen_.clear();
    while (!agenda_.empty() && trials_.work() < limit) {
      std::pop_heap(agenda_.begin(), agenda_.end(), std::greater());
      const std::size_t at = std::get<2>(agenda_.back());
      agenda_.pop_back();
      const std::size_t lowest = expand(at);
      if (!is_complete_ && lowest >= floor_) continue;
      round_.clear();
      for (std::size_t i = at; i != 0; i = reached_[i].from)
        round_.insert(round_.begin(), reached_[i].word.begin(), reached_[i].word.end());
      end_round(reached_[at].stack, lowest);
      return true;
    }
    return false;
  }

  /// Takes each way out that the parser allows, and returns the least height at which one starts.
  READBACK_COLD std::size_t expand(std::size_t at) {
    const Reached from = reached_[at];
    std::size_t lowest = floor_;
    std::vector<StackId> shifted;
    trials_.shift(from.stack, kEndOfInput, shifted);
    is_complete_ = !shifted.empty();
    for (std::uint32_t token = 1; token < trials_.token_count() && !is_complete_; ++token) {
      shifted.clear();
      trials_.shift(from.stack, token, shifted);
      for (const StackId first : shifted) {
        const StackId base = trials_.below(first);
        for (const Word word : ways_out(trials_.top(base).state, token)) {
          for (const StackId end : after({first}, word.subspan(1))) {
            lowest = std::min(lowest, trials_.height(base));
            if (!seen_.is_new({end, 0})) continue;
            agenda_.emplace_back(trials_.height(base), from.length + word.size(), reached_.size());
            std::push_heap(agenda_.begin(), agenda_.end(), std::greater());
            reached_.push_back({end, word, at, from.length + word.size()});
          }
        }
      }
    }
    return lowest;
  }

  std::vector<Word> ways_out(std::uint32_t state, std::uint32_t first_token) const {
    std::vector<Word> words;
    for (const std::uint16_t* at = &syntax_.ways_out[syntax_.ways_out_of[state]]; *at != 0; ++at) {
      const std::uint16_t* const begin = at;
      while (*at != 0) ++at;
      if (*begin == first_token) words.emplace_back(begin, at);
    }
    return words;
  }

  std::vector<StackId> after(std::vector<StackId> stacks, Word word) {
    std::vector<StackId> next;
    for (const std::uint16_t token : word) {
      for (const StackId stack : stacks) {
        if (next.size() < Trials<Driver>::kMostStacks) trials_.shift(stack, token, next);
      }
      stacks.swap(next);
      next.clear();
    }
    return stacks;
  }

  void end_round(StackId stack, std::size_t lowest) {
    tokens_.insert(tokens_.end(), round_.begin(), round_.end());
    stack_ = stack;
    floor_ = lowest;
  }

  const Syntax& syntax_;
  Trials<Driver>& trials_;
  StackId stack_;
  std::size_t floor_;  // the least height at which a way out has started
  bool is_complete_ = false;
  bool has_given_up_ = false;
  std::vector<std::uint32_t> tokens_;

  // Of the round at hand, or the last.
  std::vector<std::uint16_t> round_;
  std::vector<Reached> reached_;
  std::vector<std::tuple<std::size_t, std::size_t, std::size_t>> agenda_;  // height, length, index
  Notebook seen_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_COMPLETION_HPP

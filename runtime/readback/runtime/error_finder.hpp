// Finds the next syntax error of a bottom-up parser, and the exact set of tokens that fit there.
//
// By the time a parser fails it may have reduced on the strength of the bad token, and so lost
// continuations. So the driver first runs ahead over some tokens, and is rolled back. It then goes
// on for good only as far as no error is close, and all trials start from there. No stack is
// copied.
#ifndef READBACK_RUNTIME_ERROR_FINDER_HPP
#define READBACK_RUNTIME_ERROR_FINDER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

#include "lr_driver.hpp"
#include "token_list.hpp"

namespace readback::runtime::detail {

template <class Driver>
class ErrorFinder {
 public:
  /// The driver and the tokens are fresh. All tokens that start before the offset `sound` are known
  /// to be shifted.
  ErrorFinder(const Driver& driver, TokenList& tokens, std::size_t sound)
      : driver_(driver), tokens_(tokens), sound_(sound) {}

  Driver& driver() { return driver_; }
  /// Of the token before which the driver stands.
  std::size_t position() const { return position_; }

  /// How the parse ends, and before which token. The driver has seen none of the `lag` tokens
  /// before that, unless it had already.
  std::pair<Progress, std::size_t> run(std::size_t lag) {
    constexpr std::size_t kStretch = 2048;
    for (;;) {
      const std::size_t end = position_ + lag + kStretch;
      if (tokens_[end].begin >= sound_) {
        const auto outcome =
            attempt(end, [&](std::size_t position) { return tokens_[position].kind; });
        if (outcome.first != Progress::shifted) {
          sound_ = 0;
          return outcome;
        }
      }
      go_before(end - lag);
    }
  }

  /// Goes on as far as the driver can without seeing the token at `position`.
  void go_before(std::size_t position) {
    for (; position_ + driver_.lookahead() <= position; ++position_)
      advance(position_, [&](std::size_t at) { return tokens_[at].kind; });
    tokens_.forget_before(std::max<std::size_t>(position_, 1) - 1);
  }

  /// Runs up to the position `end` at most, and rolls back. Returns how it stopped, and where.
  /// `kind_at` gives the kind of the token at a position.
  template <class KindAt>
  std::pair<Progress, std::size_t> attempt(std::size_t end, KindAt kind_at) {
    driver_.checkpoint();
    std::size_t at = position_;
    Progress progress = Progress::shifted;
    while (at < end && (progress = advance(at, kind_at)) == Progress::shifted) ++at;
    driver_.roll_back();
    return {progress, at};
  }

  /// The first token that fits in no sentence. The parser has failed before the one at `stop`,
  /// where it may have looked further.
  std::size_t first_misfit(std::size_t stop) {
    const std::size_t last = stop + driver_.lookahead() - 1;
    while (stop < last && tokens_[stop].kind != kEndOfInput && fits(stop, tokens_[stop].kind))
      ++stop;
    return stop;
  }

  /// Whether a token of this kind could be shifted at `position`.
  bool fits(std::size_t position, std::uint32_t kind) {
    std::vector<std::uint32_t> chosen{kind};
    return kind != tokens_.tables().invalid && can_shift(position, chosen);
  }

 private:
  /// Hides the type of a function, so that the driver is compiled for only one.
  struct Ahead {
    std::uint32_t (*kind_at)(const void* function, std::size_t position);
    const void* function;
    std::size_t position;

    std::uint32_t operator()(std::size_t distance) const {
      return kind_at(function, position + distance);
    }
  };

  template <class KindAt>
  Progress advance(std::size_t position, const KindAt& kind_at) {
    const auto call = [](const void* function, std::size_t at) {
      return (*static_cast<const KindAt*>(function))(at);
    };
    Backtracker backtracker;
    return driver_.advance(Ahead{call, &kind_at, position}, backtracker);
  }

  /// Whether the first of `chosen` can be shifted at `position`, for some choice of the tokens
  /// after them.
  bool can_shift(std::size_t position, std::vector<std::uint32_t>& chosen) {
    bool guessed = false;
    const auto kind_at = [&](std::size_t at) {
      if (at < position) return tokens_[at].kind;
      if (at - position < chosen.size()) return chosen[at - position];
      guessed = guessed || chosen.back() != kEndOfInput;
      return kEndOfInput;
    };
    bool possible = attempt(position + 1, kind_at).first != Progress::failed;
    for (std::uint32_t next = 1; guessed && !possible && next < tokens_.tables().invalid; ++next) {
      chosen.push_back(next);
      possible = can_shift(position, chosen);
      chosen.pop_back();
    }
    return possible;
  }

  Driver driver_;
  TokenList& tokens_;
  std::size_t sound_;
  std::size_t position_ = 0;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_ERROR_FINDER_HPP

// Tokens that the automaton cannot finish alone: those with a closer or a condition.
#ifndef READBACK_RUNTIME_DELIMITED_HPP
#define READBACK_RUNTIME_DELIMITED_HPP

#include <cstddef>
#include <cstdint>
#include <string_view>

#include "scanner_tables.hpp"

namespace readback::runtime::detail {

/// Finds the end of a token that has an opener and a closer.
class DelimitedMatcher {
 public:
  static constexpr std::size_t kGroups = 10;

  DelimitedMatcher(const ScannerTables& tables, const Delimited& token, std::string_view text)
      : tables_(tables), token_(token), text_(text) {}

  /// Whether the token's condition allows it to end at `end`.
  bool allows(std::size_t end) {
    return (match(token_.closer, token_.end, end, kNoMatch) != kNoMatch) ==
           (token_.ending == Ending::followed_by);
  }

  /// The end of the closer for the opener from `begin` to `end`, or kNoMatch.
  std::size_t close(std::size_t begin, std::size_t end) {
    match(token_.opener, token_.closer, begin, end);
    const bool nested = token_.ending == Ending::nested_closer;
    std::size_t depth = 1;
    for (std::size_t at = end; at < text_.size();) {
      if (!nested && token_.closer_byte >= 0) {
        at = text_.find(static_cast<char>(token_.closer_byte), at);
        if (at == kNoMatch) break;
      }
      std::size_t after = match(token_.closer, token_.end, at, kNoMatch);
      if (after != kNoMatch) {
        if (--depth == 0) return after;
      } else if (nested) {
        after = match(token_.opener, token_.closer, at, kNoMatch);
        if (after != kNoMatch) ++depth;
      }
      at = after != kNoMatch ? after : at + 1;
    }
    return kNoMatch;
  }

 private:
  /// Matches the pieces from `first` to `last` at `at`, each as far as it can go, and returns where
  /// they end. That must be at `goal`, if there is one.
  std::size_t match(std::uint32_t first, std::uint32_t last, std::size_t at, std::size_t goal) {
    if (first == last) return goal == kNoMatch || at == goal ? at : kNoMatch;
    const Piece& piece = tables_.pieces[first];
    if (piece.start == 0) {
      const std::string_view again = groups_[piece.group];
      if (!text_.substr(at).starts_with(again)) return kNoMatch;
      return match(first + 1, last, at + again.size(), goal);
    }
    std::size_t best = kNoMatch;
    std::size_t best_stop = at;
    std::size_t stop = at;
    for (std::uint32_t state = piece.start; state != 0; ++stop) {
      if (tables_.accept_of[state] != 0) {
        if (const std::size_t end = match(first + 1, last, stop, goal); end != kNoMatch) {
          best = end;
          best_stop = stop;
        }
      }
      if (stop == text_.size() || stop == goal) break;
      state = tables_.automaton.step(state, text_[stop]);
    }
    if (best != kNoMatch && goal != kNoMatch)
      groups_[piece.group] = text_.substr(at, best_stop - at);
    return best;
  }

  const ScannerTables& tables_;
  const Delimited& token_;
  std::string_view text_;
  std::string_view groups_[kGroups];
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_DELIMITED_HPP

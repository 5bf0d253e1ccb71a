// The table-driven scanner. A directly coded scanner hands it the rare cases: backing up, tokens
// with an opener and a closer, and errors.
#ifndef READBACK_RUNTIME_SCANNER_HPP
#define READBACK_RUNTIME_SCANNER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include "utf8.hpp"

namespace readback::runtime::detail {

inline constexpr std::uint32_t kEndOfInput = 0;
inline constexpr std::uint32_t kSkip = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint32_t kJoin = kSkip - 1;  ///< skipped, and its line ends do not count
inline constexpr std::size_t kNoMatch = std::string_view::npos;

/// Automata over bytes that share one table. State 0 is dead.
struct ByteAutomaton {
  std::span<const std::uint8_t> classes;
  std::uint32_t class_count;
  std::span<const std::uint16_t> next;

  std::uint32_t step(std::uint32_t state, char byte) const {
    return next[state * class_count + classes[static_cast<unsigned char>(byte)]];
  }
};

/// What a state accepts. A lower rank wins a tie.
struct Accept {
  std::uint32_t token;  ///< a token, kSkip, or 0 for nothing
  std::uint32_t rank;
  std::uint32_t first_opener;  ///< a run of ScannerTables::openers
  std::uint32_t opener_count;
};

/// A stretch of an opener or closer: a pattern, or a repetition of what the opener captured.
struct Piece {
  std::uint32_t start;  ///< the pattern's state; 0 for a repetition
  std::uint32_t group;  ///< the group that it captures or repeats; 0 for none
};

enum class Ending : std::uint8_t { closer, nested_closer, followed_by, not_followed_by };

/// A token that the automaton cannot finish alone. It runs from an opener to a closer, or is just
/// the opener, on a condition that stands in the closer's place.
struct Delimited {
  std::uint32_t token;
  std::uint32_t rank;
  Ending ending;
  int closer_byte;       ///< the byte that every closer starts with, or -1
  std::uint32_t opener;  ///< three bounds in ScannerTables::pieces
  std::uint32_t closer;
  std::uint32_t end;
};

/// The tokens that are made up from the layout of the text; 0 for those that are not.
struct Layout {
  enum Role : std::uint8_t { kOpener = 1, kCloser = 2, kTrigger = 4 };

  std::span<const std::uint8_t>
      roles;  ///< for each token and the invalid one; empty without layout
  std::uint32_t newline;
  std::uint32_t indent;
  std::uint32_t dedent;
  std::uint32_t inserted;  ///< at a line end after a trigger
  std::uint32_t end_marker;
};

struct ScannerTables {
  ByteAutomaton automaton;                   ///< the tokens start in state 1
  std::span<const std::uint16_t> accept_of;  ///< 0 for a state that accepts nothing
  std::span<const Accept> accepts;
  std::span<const std::uint32_t> openers;
  std::span<const Delimited> delimited;
  std::span<const Piece> pieces;
  std::uint32_t invalid;  ///< the number of tokens, which stands for text that is none of them
  bool reads_bytes;       ///< and not UTF-8
  Layout layout;
};

inline std::size_t start_of_text(const ScannerTables& tables, std::string_view text) {
  return tables.reads_bytes ? 0 : after_byte_order_mark(text);
}

/// Why a token is invalid. The last two are for tokens from the user's scanner.
enum class Fault : std::uint8_t { none, stuck, unclosed, dedent, unknown, misplaced };

struct Token {
  std::uint32_t kind = kEndOfInput;
  std::size_t begin = 0;
  std::size_t end = 0;  ///< of an invalid token: where the scanner got stuck, or the opener's end
  Fault fault = Fault::none;
};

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

/// The longest token at `begin`, where openers compete with all that they enclose.
inline Token longest_match_with_openers(const ScannerTables& tables, std::string_view text,
                                        std::size_t begin) {
  Token best{tables.invalid, begin, begin, Fault::stuck};
  std::uint32_t best_rank = 0;
  Token failed = best;
  std::size_t longest_opener = begin;
  const auto offer = [&](std::uint32_t kind, std::uint32_t rank, std::size_t end) {
    if (end < best.end || (end == best.end && rank > best_rank)) return;
    best = {kind, begin, end, Fault::none};
    best_rank = rank;
  };
  const auto open = [&](const Delimited& token, std::size_t at) {
    DelimitedMatcher matcher(tables, token, text);
    if (token.ending >= Ending::followed_by) {
      if (matcher.allows(at)) offer(token.token, token.rank, at);
      return;
    }
    const std::size_t end = matcher.close(begin, at);
    if (end == kNoMatch) {
      failed = {tables.invalid, begin, at, Fault::unclosed};
    } else if (const std::size_t valid = at + valid_length(text.substr(at, end - at));
               valid < end && !tables.reads_bytes) {
      failed = {tables.invalid, begin, valid, Fault::stuck};
    } else {
      return offer(token.token, token.rank, end);
    }
    longest_opener = at;
  };

  std::size_t at = begin;
  for (std::uint32_t state = 1; at < text.size();) {
    state = tables.automaton.step(state, text[at]);
    if (state == 0) break;
    const Accept& accept = tables.accepts[tables.accept_of[state]];
    ++at;
    if (accept.token != 0) offer(accept.token, accept.rank, at);
    for (const std::uint32_t index :
         tables.openers.subspan(accept.first_opener, accept.opener_count)) {
      open(tables.delimited[index], at);
    }
  }
  if (longest_opener > begin && best.end <= longest_opener) return failed;
  if (best.fault != Fault::none) best.end = at;
  return best;
}

/// The longest token, skipped or not, that starts at `begin`. Mostly it ends where the automaton
/// stops, with no opener on the way.
inline Token longest_match(const ScannerTables& tables, std::string_view text, std::size_t begin) {
  std::uint32_t state = 1;
  std::uint32_t openers = 0;
  std::size_t at = begin;
  for (; at < text.size() && openers == 0; ++at) {
    const std::uint32_t next = tables.automaton.step(state, text[at]);
    if (next == state) continue;  // a branch, so that a run does not wait for each look-up
    if (next == 0) break;
    state = next;
    openers = tables.accepts[tables.accept_of[state]].opener_count;
  }
  const std::uint32_t kind = tables.accepts[tables.accept_of[state]].token;
  if (kind == 0 || openers != 0 || state == 1)
    return longest_match_with_openers(tables, text, begin);
  return {kind, begin, at};
}

/// The first token at or after `at` that is not skipped.
inline Token next_token(const ScannerTables& tables, std::string_view text, std::size_t at) {
  while (at < text.size()) {
    const Token token = longest_match(tables, text, at);
    if (token.kind < kJoin) return token;
    at = token.end;
  }
  return {kEndOfInput, text.size(), text.size()};
}

/// The kind of the token that comes `distance` tokens after the one that ends at `at`.
inline std::uint32_t peek_token(const ScannerTables& tables, std::string_view text, std::size_t at,
                                std::uint32_t distance) {
  Token token{kEndOfInput, at, at};
  for (; distance > 0 && token.kind != tables.invalid; --distance) {
    token = next_token(tables, text, token.end);
  }
  return token.kind;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SCANNER_HPP

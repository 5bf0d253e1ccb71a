// Text that is no token: how far it goes, which token it was meant to be, and what it swallows.
#ifndef READBACK_RUNTIME_DAMAGED_TOKEN_HPP
#define READBACK_RUNTIME_DAMAGED_TOKEN_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "compiler.hpp"
#include "scanner.hpp"

namespace readback::runtime::detail {

/// Where a token ends that lacks its closer.
enum class Cutoff : std::uint8_t {
  none,        ///< it lacks no closer
  line_end,    ///< it can go no further than this line end, or the end of the input
  first_line,  ///< it could span lines, and is taken to end with its first
};

struct DamagedToken {
  std::size_t begin = 0;
  std::size_t end = 0;
  std::uint32_t likeness = 0;  ///< the kind of token that it resembles, or 0
  Cutoff cutoff = Cutoff::none;
};

/// In bytes: how much of the text that such a token has swallowed is searched for other tokens.
inline constexpr std::size_t kLongestTail = 200;

inline bool is_line_end(std::string_view text, std::size_t at) {
  return at == text.size() || text[at] == '\n' || text[at] == '\r';
}

class DamageScanner {
 public:
  DamageScanner(const ScannerTables& tables, std::string_view text)
      : tables_(tables), text_(text) {}

  /// The whole of a token that has a fault.
  READBACK_COLD DamagedToken measure(const Token& token) const {
    if (token.fault != Fault::stuck && token.fault != Fault::unclosed)
      return {token.begin, token.end};
    std::uint32_t state = 1;
    for (std::size_t at = token.begin; at < token.end && state != 0;) {
      state = tables_.automaton.step(state, text_[at++]);
      const Accept& accept = accept_of(state);
      for (const std::uint32_t index :
           tables_.openers.subspan(accept.first_opener, accept.opener_count)) {
        const Delimited& delimited = tables_.delimited[index];
        if (delimited.ending >= Ending::followed_by) continue;
        if (token.fault == Fault::unclosed) {
          if (at == token.end) return cut(token, at, text_.size(), delimited.token);
          continue;
        }
        // It has its closer, and is stuck at bytes that are not UTF-8.
        const std::size_t end = DelimitedMatcher(tables_, delimited, text_).close(token.begin, at);
        if (end != kNoMatch && end > token.end) return {token.begin, end, kept(delimited.token)};
      }
    }
    return measure_pattern(token);
  }

  /// The first line of a sound token that spans lines, as a token that lacks its closer.
  READBACK_COLD std::optional<DamagedToken> first_line_of(std::size_t begin,
                                                          std::size_t end) const {
    std::size_t stop = begin;
    while (stop < end && !is_line_end(text_, stop)) ++stop;
    if (stop == begin || stop == end) return std::nullopt;
    const std::string_view line = text_.substr(0, stop);
    const DamagedToken token =
        DamageScanner(tables_, line).measure(Matcher(tables_, line).longest(begin));
    if (token.cutoff == Cutoff::none) return std::nullopt;
    return DamagedToken{begin, stop, token.likeness, Cutoff::first_line};
  }

  /// For each place where the closer may be missing, from the right, the kinds of the tokens from
  /// there to the line end. The first list is empty.
  READBACK_COLD std::vector<std::vector<std::uint32_t>> tails(const DamagedToken& token) const {
    std::vector<std::vector<std::uint32_t>> found(1);
    Matcher matcher(tables_, text_.substr(0, token.end));
    for (std::size_t start = token.end; start-- > tail_start(token);) {
      std::vector<std::uint32_t> kinds;
      Token next = matcher.next(start);
      for (; next.kind != kEndOfInput && next.fault == Fault::none; next = matcher.next(next.end))
        kinds.push_back(next.kind);
      if (next.fault == Fault::none && std::find(found.begin(), found.end(), kinds) == found.end())
        found.push_back(kinds);
    }
    return found;
  }

  /// The kinds of the tokens that probably stand in its place: its likeness, and all that it has
  /// swallowed. What looks like a comment in it may be part of a string, so that is scanned too.
  READBACK_COLD std::vector<std::uint32_t> contents(const DamagedToken& token) const {
    if (token.likeness == 0) return {};
    std::vector<std::uint32_t> kinds{token.likeness};
    Matcher matcher(tables_, text_.substr(0, token.end));
    for (std::size_t at = tail_start(token); token.cutoff != Cutoff::none && at < token.end;) {
      const Token match = matcher.longest(at);
      const bool is_token = match.fault == Fault::none && match.kind < kJoin;
      if (is_token) kinds.push_back(match.kind);
      at = is_token ? match.end : at + 1;
    }
    return kinds;
  }

 private:
  static std::size_t tail_start(const DamagedToken& token) {
    return std::max(token.begin + 1, token.end - std::min(token.end, kLongestTail));
  }

  static std::uint32_t kept(std::uint32_t kind) { return kind < kJoin ? kind : 0; }
  const Accept& accept_of(std::uint32_t state) const {
    return tables_.accepts[tables_.accept_of[state]];
  }

  /// The token has come to `stop` without its closer. It ends at the first line end from `from` on.
  DamagedToken cut(const Token& token, std::size_t from, std::size_t stop,
                   std::uint32_t kind) const {
    while (from < stop && !is_line_end(text_, from)) ++from;
    const bool spans_lines = text_.find_first_not_of("\r\n", from) < stop;
    return {token.begin, from, kept(kind), spans_lines ? Cutoff::first_line : Cutoff::line_end};
  }

  /// What looks like a string with a bad escape is one piece: the automaton goes on in its last
  /// loop, but not beyond the line.
  DamagedToken measure_pattern(const Token& token) const {
    std::uint32_t state = 1;
    std::uint32_t loop = 0;
    std::size_t first_break = kNoMatch;  // a line end that needs no escape
    std::size_t at = token.begin;
    for (std::uint32_t last = 0; at < text_.size(); ++at) {
      const std::uint32_t to = tables_.automaton.step(state, text_[at]);
      if (state != last && loops(state)) loop = state;
      if (to == 0 && (loop == 0 || tables_.accept_of[state] != 0 || is_line_end(text_, at))) break;
      if (to == state && is_line_end(text_, at)) first_break = std::min(first_break, at);
      last = state;
      state = to == 0 ? loop : to;
    }
    if (at > token.begin && at >= token.end && tables_.accept_of[state] == 0 &&
        is_line_end(text_, at))
      return cut(token, std::min(first_break, at), at, nearest_token(state));
    at = std::max({at, token.end, token.begin + 1});
    while (!tables_.reads_bytes && at < text_.size() && is_continuation(text_[at])) ++at;
    return {token.begin, at, kept(accept_of(state).token)};
  }

  bool loops(std::uint32_t state) const {
    const ByteAutomaton& automaton = tables_.automaton;
    for (std::size_t cell = state; cell < automaton.next.size(); cell += automaton.state_count) {
      if (automaton.next[cell] == state) return true;
    }
    return false;
  }

  /// The token that the fewest bytes complete from `state`, by breadth-first search; or 0.
  std::uint32_t nearest_token(std::uint32_t state) const {
    constexpr std::size_t kMostStates = 64;
    const ByteAutomaton& automaton = tables_.automaton;
    std::vector<std::uint32_t> states{state};
    for (std::size_t i = 0; i < std::min(states.size(), kMostStates); ++i) {
      for (std::size_t cell = states[i]; cell < automaton.next.size();
           cell += automaton.state_count) {
        const std::uint32_t to = automaton.next[cell];
        if (to == 0 || to >= automaton.first_copy) continue;
        if (accept_of(to).token != 0) return accept_of(to).token;
        if (std::find(states.begin(), states.end(), to) == states.end()) states.push_back(to);
      }
    }
    return 0;
  }

  const ScannerTables& tables_;
  std::string_view text_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_DAMAGED_TOKEN_HPP

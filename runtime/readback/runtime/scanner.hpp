// The table-driven scanner. A directly coded scanner hands it the rare cases: backing up, tokens
// with an opener and a closer, the end of the text, and errors.
//
// Longest match can run far ahead only to back up, token after token. To keep the time linear, the
// scanner remembers in which states it has passed some places in vain (Reps, "Maximal-munch
// tokenization in linear time", 1998).
#ifndef READBACK_RUNTIME_SCANNER_HPP
#define READBACK_RUNTIME_SCANNER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <map>
#include <set>
#include <string_view>
#include <utility>
#include <vector>

#include "delimited.hpp"

namespace readback::runtime::detail {

class Matcher {
 public:
  Matcher(const ScannerTables& tables, std::string_view text) : tables_(&tables), text_(text) {}

  const ScannerTables& tables() const { return *tables_; }
  std::string_view text() const { return text_; }

  /// Whether a match from `at` might run into a dead end that only this matcher knows of.
  bool has_been_past(std::size_t at) const { return at < reach_; }

  /// The longest token, skipped or not, that starts at `begin`, which is before the end. Mostly it
  /// ends where the automaton stops, with no opener on the way.
  Token longest(std::size_t begin) {
    const auto* const text = reinterpret_cast<const std::uint8_t*>(text_.data());
    const std::uint8_t* const classes = tables_->automaton.classes.data();
    const std::uint16_t* const next = tables_->automaton.next.data();
    const std::size_t width = tables_->automaton.class_count;
    std::size_t state = has_been_past(begin) ? 0 : next[width + classes[text[begin]]];
    for (std::size_t at = begin + 1;; ++at) {
      const Accept& accept = tables_->accepts[tables_->accept_of[state]];
      if (accept.opener_count != 0) break;
      const std::uint16_t* const row = next + state * width;
      std::size_t to = 0;
      // A branch for each byte, so that a run does not wait for each look-up.
      while (state != 0 && at < text_.size() && (to = row[classes[text[at]]]) == state) ++at;
      if (to == 0 || at == text_.size()) {
        if (accept.token == 0) break;
        return {accept.token, begin, at};
      }
      state = to;
    }
    return with_care(begin);
  }

  /// The first token at or after `at` that is not skipped.
  Token next(std::size_t at) {
    while (at < text_.size()) {
      const Token token = longest(at);
      if (token.kind < kJoin) return token;
      at = token.end;
    }
    return {kEndOfInput, text_.size(), text_.size()};
  }

  /// The kind of the token that comes `distance` tokens after the one that ends at `at`.
  [[gnu::noinline]] std::uint32_t peek(std::size_t at, std::uint32_t distance) {
    Token token{kEndOfInput, at, at};
    for (; distance > 0 && token.kind != tables_->invalid; --distance) token = next(token.end);
    return token.kind;
  }

  /// Where to go on after text that is no token. What looks like a string with a bad escape is
  /// passed as a whole: the automaton goes on in its last loop, but not beyond the line.
  std::size_t end_of_fault(const Token& token) const {
    if (token.fault == Fault::unclosed) return text_.size();
    if (token.fault != Fault::stuck) return token.end;
    std::uint32_t loop = 0;
    std::size_t at = token.begin;
    for (std::uint32_t state = 1; at < text_.size(); ++at) {
      const std::uint32_t to = tables_->automaton.step(state, text_[at]);
      if (loops(state)) loop = state;
      if (to == 0 && (loop == 0 || tables_->accept_of[state] != 0 || ends_line(at))) break;
      state = to == 0 ? loop : to;
    }
    at = std::max({at, token.end, token.begin + 1});
    while (!tables_->reads_bytes && at < text_.size() && is_continuation(text_[at])) ++at;
    return at;
  }

 private:
  /// The places that are remembered lie this far apart.
  static constexpr std::size_t kStride = 32;

  using Visit = std::pair<std::size_t, std::uint32_t>;  // a place and a state

  struct Attempt {
    Token best;
    Token failed;  ///< the longest opener without a closer
    std::uint32_t rank = 0;
    std::size_t opener_end = 0;

    void offer(std::uint32_t kind, std::uint32_t own_rank, std::size_t end) {
      if (end < best.end || (end == best.end && own_rank > rank)) return;
      best = {kind, best.begin, end, Fault::none};
      rank = own_rank;
    }
  };

  bool ends_line(std::size_t at) const { return text_[at] == '\n' || text_[at] == '\r'; }
  bool loops(std::uint32_t state) const {
    const auto row = tables_->automaton.next.subspan(
        std::size_t{state} * tables_->automaton.class_count, tables_->automaton.class_count);
    return std::find(row.begin(), row.end(), state) != row.end();
  }

  /// Backs up where it must, and lets openers compete with all that they enclose.
  [[gnu::noinline]] Token with_care(std::size_t begin) {
    const Token stuck{tables_->invalid, begin, begin, Fault::stuck};
    Attempt attempt{stuck, stuck};
    trail_.clear();
    std::size_t at = begin;
    for (std::uint32_t state = 1; at < text_.size();) {
      state = tables_->automaton.step(state, text_[at]);
      if (state == 0) break;
      const Accept& accept = tables_->accepts[tables_->accept_of[state]];
      ++at;
      if (accept.token != 0) attempt.offer(accept.token, accept.rank, at);
      for (const std::uint32_t index :
           tables_->openers.subspan(accept.first_opener, accept.opener_count)) {
        open(index, at, attempt);
      }
      if (std::max(attempt.best.end, attempt.opener_end) >= at) {
        trail_.clear();
      } else if (at % kStride == 0 && attempt.best.fault == Fault::none) {
        if (dead_ends_.contains({at, state})) break;
        trail_.emplace_back(at, state);
      }
    }
    if (trail_.size() > 1) {
      dead_ends_.erase(dead_ends_.begin(), dead_ends_.lower_bound({begin, 0}));
      dead_ends_.insert(trail_.begin(), trail_.end());
      reach_ = std::max(reach_, at);
    }
    if (attempt.opener_end > begin && attempt.best.end <= attempt.opener_end) return attempt.failed;
    if (attempt.best.fault != Fault::none) attempt.best.end = at;
    return attempt.best;
  }

  /// An opener ends at `at`.
  void open(std::uint32_t index, std::size_t at, Attempt& attempt) {
    const Delimited& token = tables_->delimited[index];
    const std::size_t begin = attempt.best.begin;
    DelimitedMatcher matcher(*tables_, token, text_);
    if (token.ending >= Ending::followed_by) {
      if (matcher.allows(at)) attempt.offer(token.token, token.rank, at);
      return;
    }
    const std::pair opener(index, text_.substr(begin, at - begin));
    const auto earlier = unclosed_.find(opener);
    const bool is_hopeless = earlier != unclosed_.end() && earlier->second <= at;
    const std::size_t end = is_hopeless ? kNoMatch : matcher.close(begin, at);
    if (end == kNoMatch) {
      if (token.ending == Ending::closer) unclosed_.emplace(opener, at);
      attempt.failed = {tables_->invalid, begin, at, Fault::unclosed};
    } else if (const std::size_t valid = at + valid_length(text_.substr(at, end - at));
               valid < end && !tables_->reads_bytes) {
      attempt.failed = {tables_->invalid, begin, valid, Fault::stuck};
    } else {
      return attempt.offer(token.token, token.rank, end);
    }
    attempt.opener_end = at;
  }

  const ScannerTables* tables_;
  std::string_view text_;
  std::size_t reach_ = 0;  // of the dead ends
  std::set<Visit> dead_ends_;
  std::vector<Visit> trail_;  // since the last match
  std::map<std::pair<std::uint32_t, std::string_view>, std::size_t> unclosed_;  // from there on
};

/// For a token here and there; a Matcher is for a whole text.
inline Token next_token(const ScannerTables& tables, std::string_view text, std::size_t at) {
  return Matcher(tables, text).next(at);
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SCANNER_HPP

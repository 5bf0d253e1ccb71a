// The table-driven scanner. A directly coded scanner hands it the rare cases: backing up, tokens
// with an opener and a closer, the end of the text, and errors.
//
// Longest match can run far ahead only to back up, token after token. To keep the time linear, the
// scanner remembers in which states it has passed some places in vain (Reps, "Maximal-munch
// tokenization in linear time", 1998). Those places thin out along a match, so that an unclosed
// comment takes little memory. A later match that runs through a gap leaves denser places in it.
#ifndef READBACK_RUNTIME_SCANNER_HPP
#define READBACK_RUNTIME_SCANNER_HPP

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <span>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "cuts.hpp"
#include "delimited.hpp"
#include "notebook.hpp"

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
    const ByteAutomaton automaton = tables_->automaton;
    const std::string_view text = text_;
    std::uint32_t state = has_been_past(begin) ? 0 : automaton.step(1, text[begin]);
    for (std::size_t at = begin + 1; state >= automaton.first_plain; ++at) {
      std::uint32_t to = 0;
      // A branch for each byte, so that a run does not wait for each look-up.
      while (at < text.size() && (to = automaton.column(text[at])[state]) == state) ++at;
      if (at == text.size() || to == 0 || to >= automaton.first_copy) {
        if (token_of(state) == 0) break;
        return {token_of(state), begin, at};
      }
      state = to;
    }
    return with_care(begin);
  }

  /// Puts the tokens from `at` on after the first `count` of `into`, those that are skipped only if
  /// `all`, and returns the new count. It moves `at` on by at least one. The last may have a fault.
  std::size_t batch(std::size_t& at, std::size_t bytes, bool all, std::vector<Token>& into,
                    std::size_t count) {
    Cuts cuts(tables_->automaton, text_.substr(0, has_been_past(at) ? at : at + bytes), at);
    into.resize(std::max(into.size(), count + cuts.all().size() + 1));
    Token* out = &into[count];
    const std::uint32_t last_kept = all ? kSkip : kJoin - 1;
    const auto keep = [&](const Token& token) {
      if (token.kind <= last_kept) *out++ = token;
      return token.end;
    };
    std::size_t begin = at;
    for (const Cuts::Cut& cut : cuts.all()) begin = keep({token_of(cut.state), begin, cut.end});
    // What has stopped the batch needs care. What it has only cut short is left to the next.
    at = cuts.all().empty() || cuts.is_stuck() ? keep(longest(begin)) : begin;
    return static_cast<std::size_t>(out - into.data());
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
  READBACK_NOINLINE std::uint32_t peek(std::size_t at, std::uint32_t distance) {
    Token token{kEndOfInput, at, at};
    for (; distance > 0 && token.kind != tables_->invalid; --distance) token = next(token.end);
    return token.kind;
  }

 private:
  /// The places that are remembered lie at least this far apart.
  static constexpr std::size_t kStride = 32;
  /// The gap between two of them may grow to the length of the match so far, divided by this.
  static constexpr std::size_t kDensity = 1024;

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

  std::uint32_t token_of(std::uint32_t state) const {
    return tables_->accepts[tables_->accept_of[state]].token;
  }

  /// Backs up where it must, and lets openers compete with all that they enclose.
  READBACK_NOINLINE Token with_care(std::size_t begin) {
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
        if (dead_ends_.has({at, state})) break;
        if (at % std::bit_floor((at - begin) / kDensity + 1) == 0) trail_.push_back({at, state});
      }
    }
    if (trail_.size() > 1) {
      if (!has_been_past(begin)) dead_ends_.clear();
      for (const Notebook::Key& visit : trail_) dead_ends_.is_new(visit);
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
    const std::string_view opener = text_.substr(begin, at - begin);
    const bool is_hopeless =
        std::any_of(unclosed_.begin(), unclosed_.end(), [&](const Token& earlier) {
          return earlier.kind == index && earlier.end <= at &&
                 text_.substr(earlier.begin, earlier.end - earlier.begin) == opener;
        });
    const std::size_t end = is_hopeless ? kNoMatch : matcher.close(begin, at);
    if (end == kNoMatch) {
      if (!is_hopeless && token.ending == Ending::closer) unclosed_.push_back({index, begin, at});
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
  std::size_t reach_ = 0;             // of the dead ends
  Notebook dead_ends_;                // by place and state
  std::vector<Notebook::Key> trail_;  // since the last match
  std::vector<Token> unclosed_;       // openers; the kind is an index of ScannerTables::delimited
};

/// For a token here and there; a Matcher is for a whole text.
inline Token next_token(const ScannerTables& tables, std::string_view text, std::size_t at) {
  return Matcher(tables, text).next(at);
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SCANNER_HPP

// Repairs missing closing brackets where `%indentation` holds outside brackets only.
//
// The scanner has dropped all line ends after the opener, so no edit of its tokens can help. Each
// place for the closers is tried with the rest of the text scanned again.
#ifndef READBACK_RUNTIME_OPEN_BRACKETS_HPP
#define READBACK_RUNTIME_OPEN_BRACKETS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "mend.hpp"

namespace readback::runtime::detail {

/// In tokens: how far from the error a closer may go, and how far past it the parser is followed.
inline constexpr std::size_t kBracketReach = 100;

/// `run(end, kind_at)` tries the parser on the tokens that `kind_at` gives for their positions, and
/// returns the position at which it fails, or else `end`.
template <class Run>
class OpenBrackets {
 public:
  /// The parser fails at `error`.
  OpenBrackets(Run run, TokenList& tokens, Rescanner& rescanner, std::size_t error)
      : run_(run),
        tokens_(tokens),
        rescanner_(rescanner),
        error_(error),
        to_match_(tokens[error + (starts_line(tokens, error) ? 1 : 2) * kLeastProof].begin),
        horizon_(tokens[error + kBracketReach].begin) {}

  /// Closers may go before the tokens from `first` on, which is not 0.
  READBACK_COLD std::optional<Rescan> close(std::size_t first) && {
    ScannerState state = rescanner_.settle_at(tokens_[first - 1].begin);
    for (std::size_t at = first; at <= error_; ++at) {
      const InputToken before = tokens_[at - 1];
      rescanner_.go_to(state, before.end);
      if (state.at == before.end && before.begin < before.end) try_closers({{at, {}}, state});
    }
    // A line that ends within a string may lack its brackets too.
    if (const DamagedToken token = tokens_.damage(error_);
        token.cutoff != Cutoff::none && token.likeness != 0) {
      rescanner_.go_to(state, token.end);
      if (state.at == token.end) try_closers({{error_, {token.likeness}, 1}, state});
    }
    return std::move(best_);
  }

 private:
  /// At one place, of the series of closers that fit.
  static constexpr std::size_t kMostSeries = 8;

  /// An error at the start of a line speaks for a missing closer, so that needs less proof.
  static bool starts_line(TokenList& tokens, std::size_t position) {
    std::size_t at = tokens[std::max<std::size_t>(position, 1) - 1].end;
    while (at < tokens[position].begin && !is_line_end(tokens.text(), at)) ++at;
    return at < tokens[position].begin;
  }

  /// Of two that come equally far, the one at the later place wins, and then the shorter.
  void try_closers(const Rescan& start) {
    const ScannerTables& tables = tokens_.tables();
    std::vector<Rescan> series{start};
    std::size_t least = to_match_;
    for (std::size_t i = 0; i < std::min(series.size(), kMostSeries); ++i) {
      for (std::uint32_t closer = 0;
           closer < tables.invalid && series[i].state.layout.is_in_brackets(); ++closer) {
        if ((tables.layout.roles[closer] & Layout::kCloser) == 0) continue;
        Rescan closed = series[i];
        closed.edit.inserted.push_back(closer);
        closed.state.layout.count_in(tables, closer);
        const std::size_t end = reach(closed);
        if (end == 0) continue;
        series.push_back(closed);
        if (end < least) continue;
        least = (to_match_ = end) + 1;
        best_ = std::move(closed);
      }
    }
  }

  /// The offset that the parser comes to, at most the horizon; or 0 if the edit does not fit.
  std::size_t reach(const Rescan& rescan) {
    const Edit& edit = rescan.edit;
    TokenList after(rescanner_.tokens_from(rescan.state));
    const std::size_t resumed = edit.position + edit.inserted.size();
    std::size_t count = 0;
    while (after[count].begin < horizon_ && after[count].kind != kEndOfInput) ++count;
    const auto kind_at = [&](std::size_t at) {
      if (at < edit.position) return tokens_[at].kind;
      return at < resumed ? edit.inserted[at - edit.position] : after[at - resumed].kind;
    };
    const std::size_t stop = run_(resumed + count, kind_at);
    return stop < resumed ? 0 : std::min(after[stop - resumed].begin, horizon_);
  }

  Run run_;
  TokenList& tokens_;
  Rescanner& rescanner_;
  std::size_t error_;
  std::size_t to_match_;  // the offset that the next candidate must come to
  std::size_t horizon_;
  std::optional<Rescan> best_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_OPEN_BRACKETS_HPP

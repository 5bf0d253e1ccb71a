// Mends a runaway string: one that lacks its closer, and has taken the next string's opener for it.
//
// The scanner sees no fault there. But from then on it takes strings for code and code for strings,
// so the parser fails soon after. The string is made to end earlier, and the rest is scanned again.
#ifndef READBACK_RUNTIME_RUNAWAY_HPP
#define READBACK_RUNTIME_RUNAWAY_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "mend.hpp"

namespace readback::runtime::detail {

/// See Mender for `Trials`.
template <class Trials>
class Runaway {
 public:
  /// The suspect is the token at `position`, before which the parser is in `before`.
  Runaway(Trials& trials, Configuration before, TokenList& tokens, std::size_t position,
          Rescanner& rescanner)
      : trials_(trials),
        before_(before),
        tokens_(tokens),
        position_(position),
        token_(tokens[position]),
        rescanner_(rescanner) {}

  /// Nothing unless the parser then gets past the token at `error`. No later repair starts before
  /// the offset `settled`.
  READBACK_COLD std::optional<Rescan> mend(std::size_t error, std::size_t settled) {
    if (!tokens_.is_scanned() || token_.kind == tokens_.tables().invalid) return std::nullopt;
    const std::optional<DamagedToken> line =
        DamageScanner(tokens_.tables(), tokens_.text()).first_line_of(token_.begin, token_.end);
    const std::size_t opener = next_opener();
    if (!line && opener == kNoMatch) return std::nullopt;
    ScannerState state = rescanner_.settle_at(settled);
    rescanner_.go_to(state, token_.begin);
    if (state.at != token_.begin) return std::nullopt;
    std::optional<Rescan> found = line ? end_with(*line, state, error) : std::nullopt;
    return found || opener == kNoMatch ? found : end_before(opener, state);
  }

 private:
  /// Where a token of the same kind starts in the suspect's closer and goes on, or kNoMatch.
  std::size_t next_opener() const {
    constexpr std::size_t kLongestCloser = 3;
    Matcher matcher(tokens_.tables(), tokens_.text());
    for (std::size_t at = token_.end; at > token_.begin + 1 && token_.end - at < kLongestCloser;
         --at) {
      const Token match = matcher.longest(at - 1);
      if (match.kind == token_.kind && match.end > token_.end) return match.begin;
    }
    return kNoMatch;
  }

  /// The suspect has run over line ends, and is cut down to its first line.
  std::optional<Rescan> end_with(const DamagedToken& line, ScannerState state, std::size_t error) {
    rescanner_.pass(state, line);
    TokenList after(rescanner_.tokens_from(state));
    auto kinds = Mender(trials_, line, after, 0).mend(before_, tokens_[error].end);
    if (!kinds) return std::nullopt;
    return Rescan{{position_, std::move(*kinds), 1}, std::move(state)};
  }

  /// Tries each place for the closer in the line of the next string. The one that comes furthest
  /// wins, and of several the last.
  std::optional<Rescan> end_before(std::size_t opener, const ScannerState& start) {
    const Configuration closed = trials_.after(before_, token_.kind);
    const std::string_view text = tokens_.text();
    Matcher matcher(tokens_.tables(), text.substr(0, opener));
    Notebook tried;
    std::optional<Rescan> best;
    std::size_t furthest = 0;
    for (std::size_t end = opener; end > token_.begin && opener - end < kLongestTail &&
                                   !is_line_end(text, end) && furthest < kHorizon;
         --end) {
      Configuration at = closed;
      for (Token next = matcher.next(end); next.kind != kEndOfInput && at != kFailed;
           next = matcher.next(next.end))
        at = trials_.after(at, next.kind);
      if (trials_.after(at, token_.kind) == kFailed || !tried.is_new({at, 0})) continue;
      ScannerState state = start;
      rescanner_.pass(state, {token_.begin, end, token_.kind});
      const std::size_t count = proof_from(closed, state);
      if (count <= furthest) continue;
      furthest = count;
      best = Rescan{{position_, {token_.kind}, 1}, std::move(state)};
    }
    return best;
  }

  /// How many tokens are shifted, or 0 if that proves nothing. A wrong guess leaves a quote over at
  /// the line end, so the parser must come into a later line.
  std::size_t proof_from(Configuration at, const ScannerState& state) {
    TokenList after(rescanner_.tokens_from(state));
    std::size_t line_end = token_.end;
    std::size_t later = 0;  // the tokens in later lines
    for (std::size_t count = 0; count < kHorizon; ++count) {
      const InputToken token = after[count];
      while (line_end < token.begin && !is_line_end(tokens_.text(), line_end)) ++line_end;
      const bool is_later = line_end < token.begin;
      const DamagedToken damage = after.damage(count);
      const bool is_unclosed = is_later && damage.cutoff == Cutoff::line_end;
      at = trials_.after(at, is_unclosed && damage.likeness != 0 ? damage.likeness : token.kind);
      if (at == kFailed) return later < kLeastProof ? 0 : count;
      if (is_unclosed) return count;
      if (token.kind == kEndOfInput) break;
      later += is_later ? 1 : 0;
    }
    return kHorizon;
  }

  Trials& trials_;
  Configuration before_;
  TokenList& tokens_;
  std::size_t position_;
  InputToken token_;
  Rescanner& rescanner_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_RUNAWAY_HPP

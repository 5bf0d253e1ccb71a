// Mends a token that lacks its closer, such as an unclosed string, and edits no other line.
//
// The token has swallowed the rest of its line. So in its place go the token that it resembles, and
// the tokens from some place in that line on. If the next lines do not parse after any of those,
// the line is taken to be cut short, and a beam search adds tokens that close what is open.
// The candidate that comes furthest wins, and of several the first.
#ifndef READBACK_RUNTIME_MEND_HPP
#define READBACK_RUNTIME_MEND_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "interner.hpp"
#include "rescanner.hpp"

namespace readback::runtime::detail {

/// In tokens that are shifted after the mended line.
inline constexpr std::size_t kLeastProof = 3;
inline constexpr std::size_t kConvincing = 20;
inline constexpr std::size_t kHorizon = 1000;

/// `Trials` gives the configuration `after` a token, and the `depth` of a configuration's stack.
template <class Trials>
class Mender {
 public:
  /// The tokens after the damaged one are those from the position `next` on.
  Mender(Trials& trials, const DamagedToken& damage, TokenList& tokens, std::size_t next)
      : trials_(trials), damage_(damage), tokens_(tokens), next_(next) {}

  /// The kinds of the tokens that go in its place. Nothing if the next tokens fit after none, or
  /// only up to the offset `beyond`.
  READBACK_COLD std::optional<std::vector<std::uint32_t>> mend(Configuration before,
                                                               std::size_t beyond) {
    const Candidate bare{{}, before};
    const Candidate whole = damage_.likeness == 0 ? bare : extended(bare, damage_.likeness);
    const auto tails = DamageScanner(tokens_.tables(), tokens_.text()).tails(damage_);
    const auto try_tails = [&](const Candidate& start) {
      for (const std::vector<std::uint32_t>& tail : tails) {
        Candidate candidate = start;
        for (const std::uint32_t kind : tail) candidate = extended(std::move(candidate), kind);
        enter(candidate);
      }
    };
    try_tails(whole);
    if (damage_.likeness != 0) {
      if (whole.configuration != kFailed && furthest_ < kConvincing) close(whole);
      // The quote may be a stray one, or the closer of a string that lacks its opener.
      if (furthest_ < kConvincing) try_tails(bare);
    }
    const std::size_t proof = damage_.cutoff == Cutoff::first_line ? kConvincing : kLeastProof;
    if (furthest_ < proof || (furthest_ < kHorizon && tokens_[next_ + furthest_].begin <= beyond))
      return std::nullopt;
    return best_;
  }

 private:
  struct Candidate {
    std::vector<std::uint32_t> inserted;
    Configuration configuration;
  };

  Candidate extended(Candidate candidate, std::uint32_t kind) {
    candidate.inserted.push_back(kind);
    candidate.configuration = trials_.after(candidate.configuration, kind);
    return candidate;
  }

  /// Each round adds one token, and keeps the candidates with the lowest stacks.
  void close(const Candidate& start) {
    constexpr std::size_t kMostRounds = 12;
    constexpr std::size_t kBeam = 24;
    std::vector<Candidate> beam{start};
    for (std::size_t round = 0; round < kMostRounds && furthest_ < kConvincing; ++round) {
      std::vector<Candidate> longer;
      for (const Candidate& candidate : beam) {
        for (std::uint32_t kind = 1; kind < tokens_.tables().invalid; ++kind) {
          if (trials_.after(candidate.configuration, kind) != kFailed)
            longer.push_back(extended(candidate, kind));
        }
      }
      // The next line should start as far out as it can.
      const std::uint32_t next = tokens_.damage(next_).likeness;
      for (const Candidate& each : lowest(longer, kBeam, next)) enter(each);
      beam = lowest(longer, kBeam, std::nullopt);
    }
  }

  /// The `count` candidates whose stacks are lowest, if there is a token `next` then after that.
  std::vector<Candidate> lowest(const std::vector<Candidate>& candidates, std::size_t count,
                                std::optional<std::uint32_t> next) {
    std::vector<std::pair<std::size_t, std::size_t>> order;  // a depth and an index
    for (std::size_t i = 0; i < candidates.size(); ++i) {
      const Configuration at = candidates[i].configuration;
      const Configuration then = next ? trials_.after(at, *next) : at;
      if (then != kFailed) order.emplace_back(next == kEndOfInput ? 0 : trials_.depth(then), i);
    }
    std::vector<Candidate> found;
    while (found.size() < count && !order.empty()) {
      const auto least = std::min_element(order.begin(), order.end());
      found.push_back(candidates[least->second]);
      order.erase(least);
    }
    return found;
  }

  void enter(const Candidate& candidate) {
    if (furthest_ == kHorizon || candidate.configuration == kFailed) return;
    const std::size_t count = shifts_after(candidate.configuration);
    if (count <= furthest_) return;
    furthest_ = count;
    best_ = candidate.inserted;
  }

  /// To come to the end of the input is to go all the way, and so is to come to another token that
  /// is stuck at its line end.
  std::size_t shifts_after(Configuration configuration) {
    for (std::size_t count = 0; count < kHorizon; ++count) {
      const std::size_t position = next_ + count;
      const DamagedToken token = tokens_.damage(position);
      if (token.likeness == 0 && tokens_[position].kind != kEndOfInput) return count;
      configuration = trials_.after(configuration, token.likeness);
      if (configuration == kFailed) return count;
      if (token.likeness == kEndOfInput) break;
      if (token.cutoff == Cutoff::none) continue;
      // After a wrong guess at where a token ends, its real closer looks like such a token.
      return damage_.cutoff == Cutoff::line_end ? kHorizon : count;
    }
    return kHorizon;
  }

  Trials& trials_;
  DamagedToken damage_;
  TokenList& tokens_;
  std::size_t next_;
  std::size_t furthest_ = 0;
  std::vector<std::uint32_t> best_;
};

/// Mends the token at `position`, if it lacks its closer. The parser is in `before` there.
/// A token that could span lines takes the rest of the input if the next lines do not parse.
template <class Trials>
READBACK_COLD std::optional<Edit> mend(Trials& trials, Configuration before, TokenList& tokens,
                                       std::size_t position) {
  const DamagedToken token = tokens.damage(position);
  if (token.cutoff == Cutoff::none) return std::nullopt;
  auto kinds = Mender(trials, token, tokens, position + 1).mend(before, 0);
  if (kinds) return Edit{position, std::move(*kinds), 1};
  if (token.cutoff == Cutoff::line_end) return std::nullopt;
  tokens.give_up_from(position);
  return mend(trials, before, tokens, position);
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_MEND_HPP

// Every limit on the generator's work. docs/limits.md states them for users.
#pragma once

#include <cstddef>
#include <functional>
#include <stdexcept>
#include <string>
#include <string_view>

namespace readback {

namespace limits {
inline constexpr std::size_t kGrammarBytes = 4'000'000;
inline constexpr std::size_t kImportDepth = 50;
inline constexpr std::size_t kReadingErrors = 100;
inline constexpr std::size_t kNesting = 250;
inline constexpr std::size_t kExpressionNodes = 1'000'000;
inline constexpr std::size_t kAutomatonMoves = 2'000'000;
inline constexpr std::size_t kProductions = 500'000;
inline constexpr std::size_t kEmptyTreeNodes = 100'000;
inline constexpr std::size_t kDfaStates = 60'000;
inline constexpr std::size_t kSearchSteps = 100'000'000;
inline constexpr std::size_t kLookahead = 8;
inline constexpr std::size_t kLookaheadWords = 1'000'000;
inline constexpr std::size_t kPicks = 64;
inline constexpr std::size_t kDirectLabels = 6'000;
/// Explanations: for all conflicts and for one, for trying all remedies, and for lost input: the
/// unit of its searches, and all of them.
inline constexpr std::size_t kExplanationSteps = 3'000'000;
inline constexpr std::size_t kConflictSteps = 120'000;
inline constexpr std::size_t kRemedySteps = 2'000'000;
inline constexpr std::size_t kLossSteps = 8'000;
inline constexpr std::size_t kAllLossSteps = 400'000;
inline constexpr std::size_t kExampleTokens = 200;
inline constexpr std::size_t kSmallGrammarProductions = 200;
inline constexpr std::size_t kListedSentenceTokens = 8;
inline constexpr std::size_t kSampleMoves = 10'000'000;
inline constexpr std::size_t kSampleBytes = 100'000'000;
inline constexpr std::size_t kMachineStates = 100'000;
/// What a machine may hold or do for each state that it may have.
inline constexpr std::size_t kWorkPerState = 100;
/// The words of lookahead that may be joined, for each such state.
inline constexpr std::size_t kJoinsPerState = 4'000;
/// The symbols and table entries that `inspect` may show, for each such state.
inline constexpr std::size_t kShownPerState = 20;
}  // namespace limits

class LimitExceeded : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// Throws LimitExceeded if `count` is over `limit`. `what` reads like "states in an automaton".
inline void enforce_limit(std::size_t count, std::size_t limit, std::string_view what) {
  if (count <= limit) return;
  throw LimitExceeded("this needs more than the limit of " + std::to_string(limit) + " " +
                      std::string(what));
}

/// Bounds the constructions that can grow exponentially, and tells how far they are.
struct Budget {
  std::size_t max_states = limits::kMachineStates;
  std::function<void(std::string_view what, std::size_t count)> progress;

  void check_states(std::size_t count) const { check(count, max_states, "states"); }

  /// `what` is a plural, such as "items".
  void check_work(std::size_t count, std::string_view what) const {
    check(count, max_states * limits::kWorkPerState, what);
  }

  void check(std::size_t count, std::size_t limit, std::string_view what) const {
    if (progress) progress(what, count);
    if (count > limit) enforce_limit(count, limit, std::string(what) + "; --max-states raises it");
  }
};

}  // namespace readback

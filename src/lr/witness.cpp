#include "lr/witness.hpp"

#include <tuple>
#include <utility>

#include "support/sorted.hpp"

namespace readback::lr {
namespace {

constexpr std::uint32_t kStacksToTry = 256;
constexpr std::uint32_t kWordsToTry = 8;

class WitnessFinder {
 public:
  /// The handle of `upper` starts no deeper than that of `lower`.
  WitnessFinder(const cfg::Grammar& grammar, Influence& influence, const Pattern& pattern,
                const Action& upper, const Action& lower)
      : grammar_(grammar), influence_(influence), pattern_(pattern), upper_(upper), lower_(lower) {}

  bool extends(std::vector<Symbol> word, std::uint32_t k) {
    ++words_tried_;
    const BitSet tokens = shared_after(word);
    if (tokens.contains(kEndOfInput) || (!tokens.empty() && word.size() + 1 == k)) return true;
    word.emplace_back();
    for (auto next = tokens.begin(); next != tokens.end() && words_tried_ < kWordsToTry; ++next) {
      word.back() = Symbol(*next);
      if (extends(word, k)) return true;
    }
    return false;
  }

 private:
  using Answer = Influence::Answer;

  /// What is known of an answer once one more entry of the stack is.
  Answer lowered(const Answer& above, TransitionId transition) {
    Answer result{above.always, {}};
    for (const Question kernel : above.kernel) {
      const Question source = influence_.below(kernel, transition);
      if (!source.exists()) continue;
      const Answer& answer = influence_.answer(source);
      result.always.insert_all(answer.always);
      append(result.kernel, answer.kernel);
    }
    sort_unique(result.kernel);
    return result;
  }

  /// The tokens that follow `word` for both actions on the shortest stack that has any.
  BitSet shared_after(const std::vector<Symbol>& word) {
    const Machine& machine = influence_.machine();
    Answer upper = influence_.answer(influence_.ask(upper_, word));
    for (std::size_t at = start_in_pattern(grammar_, upper_);
         at < start_in_pattern(grammar_, lower_); at += 2) {
      upper = lowered(upper, machine.find(StateId(pattern_[at + 2]), Symbol(pattern_[at + 1])));
    }
    const Answer& lower = influence_.answer(influence_.ask(lower_, word));
    if (upper.always.intersects(lower.always)) return upper.always & lower.always;

    Interner<std::tuple<StateId, Answer, Answer>> stacks;
    stacks.intern({lower_.start, std::move(upper), lower});
    std::uint32_t tried = 0;
    for (std::uint32_t index = 0; index < stacks.size(); ++index) {
      const auto& [bottom, one, other] = stacks[index];
      if (one.is_nothing() || other.is_nothing() || (one.kernel.empty() && other.kernel.empty())) {
        continue;
      }
      for (const TransitionId transition : influence_.incoming(bottom)) {
        if (++tried > kStacksToTry) return {};
        Answer first = lowered(one, transition);
        Answer second = lowered(other, transition);
        if (first.always.intersects(second.always)) return first.always & second.always;
        stacks.intern({machine[transition].from, std::move(first), std::move(second)});
      }
    }
    return {};
  }

  const cfg::Grammar& grammar_;
  Influence& influence_;
  const Pattern& pattern_;
  const Action& upper_;
  const Action& lower_;
  std::uint32_t words_tried_ = 0;
};

}  // namespace

bool has_witness(const cfg::Grammar& grammar, Influence& influence, const Pattern& pattern,
                 const Action& one, const Action& other, Symbol token, std::uint32_t k) {
  if (k == 1 || token == kEndOfInput) return false;
  const bool in_order = start_in_pattern(grammar, one) <= start_in_pattern(grammar, other);
  return WitnessFinder(grammar, influence, pattern, in_order ? one : other, in_order ? other : one)
      .extends({token}, k);
}

}  // namespace readback::lr

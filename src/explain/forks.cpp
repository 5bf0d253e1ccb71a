// Each reading rises through the productions around it until it has read the whole lookahead, and
// the stack must fit both on the way. There are finitely many such descents, so the search decides
// whether the clash is a conflict of the canonical LR machine, without building that.
#include "explain/forks.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "support/limits.hpp"

namespace readback::explain {
namespace {

class ForkFinder {
 public:
  ForkFinder(Workshop& workshop, const Clash& clash, const Lookahead& lookahead, Steps& steps)
      : phrases_(workshop.phrases), stacks_(workshop.stacks), lookahead_(lookahead), steps_(steps) {
    if (clash.actions[0].exists() && clash.actions[1].exists()) {
      push({stacks_.start(clash, {}), {}, {}});
      return;
    }
    for (const std::uint32_t token : lookahead.first()) {
      push({stacks_.start(clash, Symbol(token)), {}, {}});
    }
  }

  void run(const std::function<bool(const Fork&)>& visit) {
    HashSet<std::tuple<Descent, std::uint32_t, std::uint32_t, ProductionId>> done;
    HashSet<ProductionId> shown;
    while (!agenda_.empty() && !steps_.spent()) {
      const Attempt attempt = agenda_.pop();
      const auto& [one, other] = attempt.readings;
      if (shown.contains(other.reader) ||
          !done.insert({attempt.descent, one.read, other.read, other.reader}).second) {
        continue;
      }
      if (attempt.descent.arms[1].can_rise()) {
        rise(attempt, 1);
      } else if (attempt.descent.arms[0].can_rise()) {
        rise(attempt, 0);
      } else {
        shown.insert(other.reader);
        if (visit(fork_of(attempt))) return;
      }
    }
  }

 private:
  struct Reading {
    Phrase sequel;
    std::uint32_t read = 0;  ///< tokens of the lookahead
    ProductionId reader;     ///< which read the last of them
    std::size_t depth = 0;   ///< how far down the stack the reader starts
  };

  struct Attempt {
    Descent descent;
    std::array<Reading, 2> readings;
    std::vector<Symbol> passed;  ///< the stack from the top down
  };

  void rise(const Attempt& attempt, std::size_t side) {
    const Symbol head = attempt.descent.arms[side].head;
    for (const Use use : stacks_.parents(attempt.descent.states, head, steps_)) {
      if (!steps_.take()) return;
      const Lookahead::Progress progress = lookahead_.advance(
          phrases_.grammar().is_token(head) ? phrases_.from(use) : phrases_.after(use),
          attempt.readings[side].read);
      for (const std::uint32_t read : indices(progress)) {
        if (!progress[read].exists()) continue;
        Attempt next = attempt;
        next.descent.arms[side] = stacks_.arm_at(use);
        Reading& reading = next.readings[side];
        reading.sequel = std::move(reading.sequel) + progress[read];
        reading.read = read;
        if (read == lookahead_.length()) reading.reader = use.production;
        push(std::move(next));
      }
    }
  }

  /// Frees an arm that has read everything and reached its start.
  bool release(Attempt& attempt, std::size_t side) const {
    Reading& reading = attempt.readings[side];
    if (!attempt.descent.arms[side].can_rise() || !reading.reader.exists()) return false;
    attempt.descent.arms[side] = {};
    reading.depth = attempt.passed.size();
    return true;
  }

  void push(Attempt attempt) {
    do {
      if (!stacks_.descend(attempt.descent, attempt.passed)) return;
    } while (release(attempt, 0) || release(attempt, 1));
    std::uint64_t cost = 0;
    for (const Reading& reading : attempt.readings) cost += reading.sequel.cost;
    for (const Symbol symbol : attempt.passed) cost += phrases_.shortest(symbol).cost;
    // What is still to read will cost something, so an attempt that has read more is no worse.
    for (const Reading& reading : attempt.readings) {
      cost += std::uint64_t{kTokenCost} * (lookahead_.length() - reading.read);
    }
    agenda_.push(cost, std::move(attempt));
  }

  Fork fork_of(const Attempt& attempt) const {
    Fork fork{stacks_.prefix(attempt.descent.states), {}};
    fork.stack.insert(fork.stack.end(), attempt.passed.rbegin(), attempt.passed.rend());
    for (const std::uint32_t side : indices(fork.sequels)) {
      const Reading& reading = attempt.readings[side];
      const auto below = std::span(fork.stack).first(fork.stack.size() - reading.depth);
      fork.sequels[side] =
          reading.sequel + stacks_.completion(below, phrases_.left({reading.reader}), lookahead_,
                                              reading.read, steps_);
    }
    return fork;
  }

  const Phrases& phrases_;
  Stacks& stacks_;
  const Lookahead& lookahead_;
  Steps& steps_;
  Agenda<Attempt> agenda_;
};

/// Depth first through the words that both actions can go on with. A set of tokens in the last
/// place is ruled out at once if either action has no use for it, and else is halved.
class LikenessMeter {
 public:
  LikenessMeter(Workshop& workshop, const Clash& clash, Steps& steps)
      : workshop_(workshop), clash_(clash), steps_(steps) {
    for (const Symbol token : IdRange<Symbol>(0, workshop.subject.grammar.token_count)) {
      all_tokens_.insert(token);
    }
  }

  Likeness run() && {
    likeness_.is_all = is_bounded({clash_.tokens});
    return std::move(likeness_);
  }

 private:
  bool is_bounded(std::vector<BitSet> word) {
    for (BitSet tokens = word.back(); !tokens.empty(); tokens = tokens - word.back()) {
      word.back() = tokens;
      std::optional<Fork> fork;
      const auto keep = [&](const Fork& found) { return (fork = found).has_value(); };
      find_forks(workshop_, clash_, Lookahead(workshop_.phrases, word, steps_), keep, steps_);
      if (!fork || steps_.spent()) break;

      const Symbol shared = tokens.size() == 1 ? Symbol(*tokens.begin()) : token_at(*fork, word);
      word.back() = shared.exists() ? BitSet{shared} : first_half(tokens);
      if (!(shared.exists() ? is_bounded_after(word, *fork) : is_bounded(word))) return false;
    }
    return !steps_.spent();
  }

  bool is_bounded_after(std::vector<BitSet> word, const Fork& fork) {
    if (word.size() > likeness_.forks.size()) likeness_.forks.push_back(fork);
    if (word.size() == limits::kLookahead || word.back().contains(kEndOfInput)) {
      likeness_.forks.resize(word.size());
      likeness_.forks.back() = fork;
      likeness_.is_beyond_reach = true;
      return false;
    }
    word.push_back(all_tokens_);
    return is_bounded(std::move(word));
  }

  /// The token that both sequels have in the word's last place, if it is the same.
  static Symbol token_at(const Fork& fork, const std::vector<BitSet>& word) {
    const auto& [one, other] = fork.sequels;
    const std::size_t last = word.size() - 1;
    if (!one.is_spelled_out() || !other.is_spelled_out()) return {};
    return one.tokens[last] == other.tokens[last] ? one.tokens[last] : Symbol();
  }

  static BitSet first_half(const BitSet& tokens) {
    BitSet half;
    auto token = tokens.begin();
    for (std::size_t count = tokens.size() / 2; count > 0; --count, ++token) half.insert(*token);
    return half;
  }

  Workshop& workshop_;
  const Clash& clash_;
  Steps& steps_;
  BitSet all_tokens_;
  Likeness likeness_;
};

}  // namespace

void find_forks(Workshop& workshop, const Clash& clash, const Lookahead& lookahead,
                const std::function<bool(const Fork&)>& visit, Steps& steps) {
  ForkFinder(workshop, clash, lookahead, steps).run(visit);
}

Likeness measure_likeness(Workshop& workshop, const Clash& clash, Steps& steps) {
  return LikenessMeter(workshop, clash, steps).run();
}

}  // namespace readback::explain

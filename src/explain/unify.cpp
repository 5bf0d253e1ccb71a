// Grows two derivations outwards from a clash until they derive the same phrase from the same
// symbol. The idea of searching from the conflict is Isradisaikul and Myers's (PLDI 2015).
//
// Each reading has a *rest*: the symbols that it has yet to derive on the right. The fronts of the
// two rests are matched, and where they differ the higher one is expanded. A reading that runs out,
// on the right or on the left, rises into a production that uses its symbol. The search is best
// first, by the length that the phrase must have at least.
#include "explain/unify.hpp"

#include <algorithm>
#include <utility>

#include "support/sorted.hpp"

namespace readback::explain {
namespace {

class Unifier {
 public:
  Unifier(Workshop& workshop, const Clash& clash, Steps& steps)
      : phrases_(workshop.phrases),
        stacks_(workshop.stacks),
        steps_(steps),
        lookahead_(phrases_, {clash.tokens}, steps) {
    if (clash.actions[0].exists()) {
      push({{stacks_.start(clash, {}), {}, true}, {}, 0});
      return;
    }
    for (const std::uint32_t token : clash.tokens) {
      Attempt attempt{{stacks_.start(clash, Symbol(token)), {}, true}, {}, 0};
      attempt.shape.rests[0] = {Symbol(token)};
      push(std::move(attempt));
    }
  }

  void run(const Judge& judge) {
    for (HashSet<Shape> done; !agenda_.empty() && !steps_.spent();) {
      const Attempt attempt = agenda_.pop();
      if (!done.insert(attempt.shape).second) continue;
      const auto& [descent, rests, awaits] = attempt.shape;
      if (!rests[0].empty() && !rests[1].empty()) {
        advance(attempt);
        continue;
      }
      if (rests[0] == rests[1] && descent.arms[0] == descent.arms[1]) {
        if (present(attempt, judge)) return;
        if (!awaits) continue;
      }
      grow(attempt, 0);
      grow(attempt, 1);
    }
  }

 private:
  /// In the units of kTokenCost. These keep the search from growing rests that derive nothing.
  static constexpr std::uint32_t kMoveCost = 1;
  static constexpr std::uint32_t kSymbolCost = 2;
  static constexpr std::uint32_t kDetourCost = 6;

  struct Shape {
    Descent descent;
    std::array<std::vector<Symbol>, 2> rests;
    bool awaits_lookahead;  ///< no token after the clash is matched yet

    bool operator==(const Shape&) const = default;
    std::size_t hash() const { return hash_of(descent, rests, awaits_lookahead); }
  };

  struct Attempt {
    Shape shape;
    Phrase phrase;  ///< what the two readings agree on so far
    std::uint32_t effort;
  };

  bool present(const Attempt& attempt, const Judge& judge) {
    const auto offer = [&](const Phrase& input) {
      return input.is_spelled_out() && judge(input.tokens);
    };
    const Descent& descent = attempt.shape.descent;
    if (offer(phrases_.in_context(descent.arms[0].head, attempt.phrase))) return true;
    const std::vector<Symbol> stack = stacks_.prefix(descent.states);
    return offer(phrases_.shortest(stack) + attempt.phrase +
                 stacks_.completion(stack, descent.arms[0].head, lookahead_,
                                    attempt.shape.awaits_lookahead ? 0 : 1, steps_));
  }

  void advance(const Attempt& attempt) {
    const Symbol one = attempt.shape.rests[0].front();
    const Symbol other = attempt.shape.rests[1].front();
    if (one != other) {
      expand(attempt, phrases_.height(one) >= phrases_.height(other) ? 0 : 1, kMoveCost);
      return;
    }
    const std::uint32_t read = attempt.shape.awaits_lookahead ? 0 : 1;
    const Lookahead::Progress progress = lookahead_.advance({&one, 1}, read);
    for (const std::uint32_t end : indices(progress)) {
      if (!progress[end].exists()) continue;
      Attempt next = attempt;
      for (std::vector<Symbol>& rest : next.shape.rests) rest.erase(rest.begin());
      next.phrase = std::move(next.phrase) + progress[end];
      next.shape.awaits_lookahead = end == 0;
      push(std::move(next));
    }
    expand(attempt, 0, kDetourCost);
  }

  void expand(const Attempt& attempt, std::size_t side, std::uint32_t effort) {
    const cfg::Grammar& grammar = phrases_.grammar();
    const Symbol front = attempt.shape.rests[side].front();
    if (grammar.is_token(front)) return;
    for (const ProductionId id : grammar.productions_of(front)) {
      const std::vector<Symbol>& right = grammar.productions[id].right;
      if (!can_meet(right, attempt.shape.rests[1 - side], attempt.shape)) continue;
      Attempt next = attempt;
      std::vector<Symbol>& rest = next.shape.rests[side];
      rest.insert(rest.erase(rest.begin()), right.begin(), right.end());
      next.effort += effort;
      push(std::move(next));
    }
  }

  /// One of the rests is empty. Either the other vanishes too, or a reading has to rise.
  void grow(const Attempt& attempt, std::size_t side) {
    const auto& [descent, rests, awaits] = attempt.shape;
    if (!rests[side].empty() && phrases_.is_nullable(rests[side].front())) {
      Attempt next = attempt;
      next.shape.rests[side].erase(next.shape.rests[side].begin());
      push(std::move(next));
    }
    const bool must_rise = rests[side].empty() || !descent.arms[1 - side].can_rise();
    if (!must_rise || !descent.arms[side].can_rise()) return;
    for (const Use use : stacks_.parents(descent.states, descent.arms[side].head, steps_)) {
      if (!can_meet(phrases_.after(use), rests[1 - side], attempt.shape) && rests[side].empty()) {
        continue;
      }
      Attempt next = attempt;
      next.shape.descent.arms[side] = stacks_.arm_at(use);
      append(next.shape.rests[side], phrases_.after(use));
      next.effort += kMoveCost;
      push(std::move(next));
    }
  }

  /// False only if the two cannot start with the same token, or not with the one that is awaited.
  bool can_meet(std::span<const Symbol> one, std::span<const Symbol> other,
                const Shape& shape) const {
    const auto can_start = [&](std::span<const Symbol> symbols, const BitSet& tokens) {
      for (const Symbol symbol : symbols) {
        if (phrases_.first(symbol).intersects(tokens)) return true;
        if (!phrases_.is_nullable(symbol)) return false;
      }
      return true;
    };
    if (shape.awaits_lookahead &&
        !(can_start(one, lookahead_.first()) && can_start(other, lookahead_.first()))) {
      return false;
    }
    for (const Symbol symbol : one) {
      if (can_start(other, phrases_.first(symbol))) return true;
      if (!phrases_.is_nullable(symbol)) return false;
    }
    return true;
  }

  std::uint64_t least_cost(std::span<const Symbol> symbols) const {
    std::uint64_t cost = 0;
    for (const Symbol symbol : symbols) cost += phrases_.shortest(symbol).cost + kSymbolCost;
    return cost;
  }

  void push(Attempt attempt) {
    Shape& shape = attempt.shape;
    std::vector<Symbol> passed;
    // Where there is just one way on, the rests can grow with each step.
    const std::size_t size = shape.rests[0].size() + shape.rests[1].size();
    if (!steps_.take(1 + size / 32) || !can_meet(shape.rests[0], shape.rests[1], shape) ||
        !stacks_.descend(shape.descent, passed)) {
      return;
    }
    for (const Symbol symbol : passed) attempt.phrase = phrases_.shortest(symbol) + attempt.phrase;
    if (!attempt.phrase.is_spelled_out()) return;

    std::uint64_t cost = std::max(least_cost(shape.rests[0]), least_cost(shape.rests[1]));
    for (const Arm& arm : shape.descent.arms) {
      if (arm.production.exists()) cost += least_cost(phrases_.before({arm.production, arm.dot}));
    }
    cost += attempt.phrase.cost + attempt.effort;
    agenda_.push(cost, std::move(attempt));
  }

  const Phrases& phrases_;
  Stacks& stacks_;
  Steps& steps_;
  const Lookahead lookahead_;
  Agenda<Attempt> agenda_;
};

}  // namespace

void propose_ambiguities(Workshop& workshop, const Clash& clash, const Judge& judge, Steps& steps) {
  Unifier(workshop, clash, steps).run(judge);
}

}  // namespace readback::explain

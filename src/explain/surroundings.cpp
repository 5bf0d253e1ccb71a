// Breadth first from the action up through its parents. In its shortest input an action may well be
// of no need: `a.b` is a selection too, and only `a.b{}` must be the name of a type.
#include "explain/surroundings.hpp"

#include <cstdint>
#include <tuple>
#include <utility>

namespace readback::explain {
namespace {

/// The action within one symbol, which starts in one of the descent's states.
struct Ascent {
  Descent descent;
  std::vector<Symbol> passed;  ///< the stack from the top down
  Phrase sequel;
  std::uint32_t read = 0;    ///< tokens of the lookahead
  std::uint32_t height = 0;  ///< in the author's symbols
  Use use = {};              ///< of the last step up
};

class Climber {
 public:
  Climber(Workshop& workshop, const Clash& clash, Steps& steps)
      : phrases_(workshop.phrases),
        stacks_(workshop.stacks),
        lookahead_(phrases_, {clash.tokens}, steps),
        steps_(steps) {
    for (const std::uint32_t token : clash.tokens) {
      push({stacks_.start(clash, Symbol(token)), {}, {}});
      if (clash.actions[1].exists()) break;  // only a shift starts differently for each token
    }
  }

  void run(const std::function<bool(std::vector<Symbol>, std::size_t)>& visit) {
    HashSet<std::tuple<ProductionId, std::uint32_t, std::uint32_t>> done;
    while (!agenda_.empty() && steps_.take()) {
      const Ascent ascent = agenda_.pop();
      const Use last = ascent.use;
      if (last.production.exists()) {
        if (!done.insert({last.production, last.index, ascent.read}).second) continue;
        if (phrases_.grammar().is_visible(phrases_.from(last).front())) {
          auto [input, read] = whole_input(ascent);
          if (input.is_spelled_out() && visit(std::move(input.tokens), read)) return;
        }
      }
      rise(ascent);
    }
  }

 private:
  void push(Ascent ascent) {
    ascent.descent.arms[0] = {};
    if (!stacks_.descend(ascent.descent, ascent.passed)) return;
    const std::uint64_t cost = std::uint64_t{ascent.height} << 32U | ascent.sequel.cost;
    agenda_.push(cost, std::move(ascent));
  }

  void rise(const Ascent& ascent) {
    const cfg::Grammar& grammar = phrases_.grammar();
    const Symbol head = ascent.descent.arms[1].head;
    const std::uint32_t height = ascent.height + (grammar.is_visible(head) ? 1 : 0);
    for (const Use use : stacks_.parents(ascent.descent.states, head, steps_)) {
      const Lookahead::Progress progress = lookahead_.advance(
          grammar.is_token(head) ? phrases_.from(use) : phrases_.after(use), ascent.read);
      for (const std::uint32_t read : indices(progress)) {
        if (!progress[read].is_spelled_out() || !steps_.take()) continue;
        Ascent next{ascent.descent, ascent.passed, ascent.sequel + progress[read],
                    read,           height,        use};
        next.descent.arms[1] = stacks_.arm_at(use);
        push(std::move(next));
      }
    }
  }

  /// With the number of its tokens before the action.
  std::pair<Phrase, std::size_t> whole_input(const Ascent& ascent) {
    const std::vector<Symbol> below = stacks_.prefix(ascent.descent.states);
    const std::vector<Symbol> above(ascent.passed.rbegin(), ascent.passed.rend());
    const Phrase behind = phrases_.shortest(below) + phrases_.shortest(above);
    const Phrase rest =
        stacks_.completion(below, ascent.descent.arms[1].head, lookahead_, ascent.read, steps_);
    return {behind + ascent.sequel + rest, behind.tokens.size()};
  }

  const Phrases& phrases_;
  Stacks& stacks_;
  const Lookahead lookahead_;
  Steps& steps_;
  Agenda<Ascent> agenda_;
};

}  // namespace

void find_surroundings(
    Workshop& workshop, const Clash& clash,
    const std::function<bool(std::vector<Symbol> input, std::size_t read)>& visit, Steps& steps) {
  Climber(workshop, clash, steps).run(visit);
}

}  // namespace readback::explain

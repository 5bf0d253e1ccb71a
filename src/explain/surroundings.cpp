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

Phrase whole_input(Workshop& workshop, const Ascent& ascent, const Lookahead& lookahead,
                   std::size_t& read, Steps& steps) {
  const std::vector<Symbol> below = workshop.stacks.prefix(ascent.descent.states);
  const std::vector<Symbol> above(ascent.passed.rbegin(), ascent.passed.rend());
  const Phrase behind = workshop.phrases.shortest(below) + workshop.phrases.shortest(above);
  read = behind.tokens.size();
  return behind + ascent.sequel +
         workshop.stacks.completion(below, ascent.descent.arms[1].head, lookahead, ascent.read,
                                    steps);
}

}  // namespace

void find_surroundings(
    Workshop& workshop, const Clash& clash,
    const std::function<bool(std::vector<Symbol> input, std::size_t read)>& visit, Steps& steps) {
  const Phrases& phrases = workshop.phrases;
  const cfg::Grammar& grammar = phrases.grammar();
  const Lookahead lookahead(phrases, {clash.tokens}, steps);
  Agenda<std::pair<Ascent, bool>> agenda;  // true: its last step is at a place in the rules
  const auto push = [&](Ascent ascent, bool is_place) {
    ascent.descent.arms[0] = {};
    if (!workshop.stacks.descend(ascent.descent, ascent.passed)) return;
    const std::uint64_t cost = std::uint64_t{ascent.height} << 32U | ascent.sequel.cost;
    agenda.push(cost, {std::move(ascent), is_place});
  };
  for (const std::uint32_t token : clash.tokens) {
    push({workshop.stacks.start(clash, Symbol(token)), {}, {}}, false);
    if (clash.actions[1].exists()) break;
  }

  HashSet<std::tuple<ProductionId, std::uint32_t, std::uint32_t>> done;
  while (!agenda.empty() && steps.take()) {
    const auto [ascent, is_place] = agenda.pop();
    const Use last = ascent.use;
    if (last.production.exists() && !done.insert({last.production, last.index, ascent.read}).second)
      continue;
    if (is_place) {
      std::size_t read = 0;
      Phrase input = whole_input(workshop, ascent, lookahead, read, steps);
      if (input.is_spelled_out() && visit(std::move(input.tokens), read)) return;
    }
    const Symbol head = ascent.descent.arms[1].head;
    for (const Use use : workshop.stacks.parents(ascent.descent.states, head, steps)) {
      const Lookahead::Progress progress = lookahead.advance(
          grammar.is_token(head) ? phrases.from(use) : phrases.after(use), ascent.read);
      for (const std::uint32_t read : indices(progress)) {
        if (!progress[read].is_spelled_out() || !steps.take()) continue;
        Ascent next{ascent.descent,
                    ascent.passed,
                    ascent.sequel + progress[read],
                    read,
                    ascent.height + (grammar.is_visible(head) ? 1 : 0),
                    use};
        next.descent.arms[1] = workshop.stacks.arm_at(use);
        push(std::move(next), grammar.is_visible(head));
      }
    }
  }
}

}  // namespace readback::explain

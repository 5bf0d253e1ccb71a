#include "lr/omission.hpp"

#include <algorithm>
#include <utility>

namespace readback::lr {
namespace {

/// The tokens for which each state has some action when it is on top between two handles.
std::vector<BitSet> tokens_with_actions(const cfg::Grammar& grammar, std::uint32_t state_count,
                                        const Decisions& decisions) {
  std::vector<BitSet> tokens(state_count);
  for (const auto& [pattern, choices] : decisions.situations) {
    if (pattern.size() > 1 && !grammar.is_visible(Symbol(pattern[1]))) continue;
    for (const Choice& choice : choices)
      tokens[pattern.front()].insert_all(decisions.sets[choice.lookahead]);
  }
  return tokens;
}

}  // namespace

std::vector<Separation> omission_separations(const grammar::Omission& omission,
                                             const Decisions& decisions) {
  std::vector<Separation> separations;
  for (const auto& [pattern, choices] : decisions.situations) {
    const StateId start(pattern.back());
    for (const Choice& victim : choices) {
      const BitSet& own = decisions.sets[victim.lookahead];
      if (!own.contains(omission.token)) continue;
      for (const Choice& intruder : choices) {
        if (intruder.kind != Choice::Kind::reduce || intruder.production == victim.production)
          continue;
        for (const std::uint32_t closer : decisions.sets[intruder.lookahead] & omission.before) {
          separations.push_back({pattern,
                                 {{start, intruder.production, {}}, {Symbol(closer)}},
                                 {{start, victim.production, {}}, {omission.token}}});
        }
      }
    }
  }
  return separations;
}

void reduce_before_token_zero(Symbol zero, Actions& actions) {
  for (Action& action : actions.listed) {
    if (action.is_shift() || !actions.sets[action.lookahead].contains(kEndOfInput)) continue;
    BitSet lookahead = actions.sets[action.lookahead] - BitSet{kEndOfInput};
    lookahead.insert(zero);
    action.lookahead = actions.sets.intern(std::move(lookahead));
  }
}

void allow_omission(const cfg::Grammar& grammar, const Machine& machine,
                    const grammar::Omission& omission, Decisions& decisions) {
  const std::vector<BitSet> own_tokens =
      tokens_with_actions(grammar, machine.state_count(), decisions);
  for (auto& [pattern, choices] : decisions.situations) {
    const bool reads_back = pattern.size() > 1 && !grammar.is_visible(Symbol(pattern[1]));
    const StateId top(pattern[reads_back ? 2 : 0]);
    const BitSet lacking = omission.before - own_tokens[top];
    for (const std::uint32_t index : indices(choices)) {
      Choice choice = choices[index];
      BitSet lookahead = decisions.sets[choice.lookahead];
      if (!lookahead.contains(omission.token)) continue;
      if (choice.kind == Choice::Kind::shift) {
        BitSet next = own_tokens[machine.go(top, omission.token)];
        if (next.contains(omission.token)) next.insert(kEndOfInput);
        const BitSet closers = lacking & next;
        choices.push_back({Choice::Kind::insert, {}, decisions.sets.intern(closers)});
        continue;
      }
      // A readback may have started in a state that lacked the closer, so it follows suit.
      BitSet taken;
      for (const Choice& other : choices) {
        if (!decisions.sets[other.lookahead].contains(omission.token))
          taken.insert_all(decisions.sets[other.lookahead]);
      }
      lookahead.insert_all(reads_back ? omission.before - taken : lacking);
      choices[index].lookahead = decisions.sets.intern(std::move(lookahead));
    }
  }
  decisions.inserted = omission.token;
  decisions.closers = omission.before;
}

}  // namespace readback::lr

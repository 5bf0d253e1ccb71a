#include "lr/actions.hpp"

#include <map>

namespace readback::lr {

Actions read_actions(const cfg::Grammar& grammar, const Machine& machine,
                     const Contexts& contexts) {
  Actions actions;
  actions.continuations.resize(machine.state_count());
  std::size_t count = machine.state_count();
  for (const auto& [from, symbol, to] : machine.transitions()) {
    if (!grammar.is_token(symbol)) count += grammar.productions_of(symbol).size();
  }
  actions.all.reserve(count);
  for (const StateId state : machine.states()) {
    BitSet shifts;
    for (const TransitionId id : machine.transitions_from(state)) {
      if (grammar.is_token(machine[id].symbol)) shifts.insert_all(contexts[id]);
    }
    if (!shifts.empty()) actions.all.push_back({state, {}, actions.sets.intern(std::move(shifts))});
    for (const TransitionId id : machine.transitions_from(state)) {
      if (grammar.is_token(machine[id].symbol)) continue;
      const SetId lookahead = actions.sets.intern(contexts[id]);
      for (const ProductionId production : grammar.productions_of(machine[id].symbol)) {
        actions.all.emplace_back() = {state, production, lookahead};
      }
    }
  }
  return actions;
}

void unite_at_handle_ends(const cfg::Grammar& grammar, const Machine& machine, Actions& actions) {
  HashMap<std::pair<StateId, ProductionId>, BitSet> united;
  const auto shared_by = [&](const Action& action) -> BitSet& {
    return united[{top_state(grammar, machine, action), action.production}];
  };
  for (const Action& action : actions.all)
    shared_by(action).insert_all(actions.sets[action.lookahead]);
  for (Action& action : actions.all) action.lookahead = actions.sets.intern(shared_by(action));
}

void find_continuations(const cfg::Grammar& grammar, const Machine& machine, const BitSet& rules,
                        Actions& actions) {
  if (rules.empty()) return;
  cfg::Words words(grammar.token_count, 1);
  const cfg::FirstSets first(grammar, words);
  std::map<std::pair<StateId, Symbol>, BitSet> tokens;
  for (const TransitionId start : handle_starts(grammar, machine)) {
    const Symbol rule = grammar.origin(machine[start].symbol);
    if (!rules.contains(rule)) continue;
    follow_productions(grammar, machine, start, [&](ProductionId, auto, TransitionId on) {
      const Symbol symbol = machine[on].symbol;
      if (grammar.is_visible(symbol)) tokens[{machine[on].from, rule}].insert_all(first.of(symbol));
    });
  }
  for (auto& [place, set] : tokens) {
    actions.continuations[place.first].emplace_back(place.second,
                                                    actions.sets.intern(std::move(set)));
  }
}

StateId top_state(const cfg::Grammar& grammar, const Machine& machine, const Action& action) {
  if (action.is_shift()) return action.start;
  return machine.go(action.start, grammar.productions[action.production].right);
}

}  // namespace readback::lr

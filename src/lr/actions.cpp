#include "lr/actions.hpp"

#include <map>

namespace readback::lr {

std::vector<ProductionId> forced_productions(const cfg::Grammar& grammar) {
  std::vector<ProductionId> forced(grammar.symbol_count());
  std::vector<bool> is_used(grammar.symbol_count());
  for (const ProductionId id : indices<ProductionId>(grammar.productions)) {
    const std::vector<Symbol>& right = grammar.productions[id].right;
    if (right.empty() || grammar.is_visible(right.back())) continue;
    forced[right.back()] = is_used[right.back()] ? ProductionId() : id;
    is_used[right.back()] = true;
  }
  return forced;
}

Actions read_actions(const cfg::Grammar& grammar, const Machine& machine,
                     const Contexts& contexts) {
  std::vector<std::uint32_t> forced_counts(grammar.symbol_count());
  for (const ProductionId id : forced_productions(grammar)) {
    if (id.exists()) ++forced_counts[grammar.productions[id].left];
  }
  Actions actions;
  actions.continuations.resize(machine.state_count());
  std::vector<SetId> lookaheads(contexts.sets().size());
  for (const StateId state : machine.states()) {
    BitSet shifts;
    for (const TransitionId id : machine.transitions_from(state)) {
      if (!grammar.is_token(machine[id].symbol)) break;
      if (const std::uint32_t place = contexts.place_of(id); place < grammar.token_count) {
        shifts.insert(place);
      } else {
        shifts.insert_all(contexts[id]);
      }
    }
    if (!shifts.empty())
      actions.listed.push_back({state, {}, actions.sets.intern(std::move(shifts))});
    for (const TransitionId id : machine.transitions_from(state)) {
      const Symbol left = machine[id].symbol;
      if (grammar.is_token(left)) continue;
      SetId& lookahead = lookaheads[contexts.place_of(id)];
      if (!lookahead.exists()) lookahead = actions.sets.intern(contexts[id]);
      if (forced_counts[left] == grammar.productions_of(left).size()) {
        actions.folded.push_back({state, left, forced_counts[left], lookahead});
        continue;
      }
      for (const ProductionId production : grammar.productions_of(left)) {
        actions.listed.push_back({state, production, lookahead});
      }
    }
  }
  return actions;
}

std::size_t Actions::size() const {
  std::size_t count = listed.size();
  for (const FoldedActions& each : folded) count += each.count;
  return count;
}

std::vector<Action> all_actions(const cfg::Grammar& grammar, const Actions& actions) {
  std::vector<Action> all;
  all.reserve(actions.size());
  auto next = actions.listed.begin();
  for (const FoldedActions& folded : actions.folded) {
    const auto is_earlier = [&](const Action& action) {
      if (action.start != folded.start) return action.start < folded.start;
      return action.is_shift() || grammar.productions[action.production].left < folded.left;
    };
    while (next != actions.listed.end() && is_earlier(*next)) all.push_back(*next++);
    for (const ProductionId production : grammar.productions_of(folded.left)) {
      all.push_back({folded.start, production, folded.lookahead});
    }
  }
  all.insert(all.end(), next, actions.listed.end());
  return all;
}

void unfold(const cfg::Grammar& grammar, Actions& actions) {
  actions.listed = all_actions(grammar, actions);
  actions.folded.clear();
}

void unite_at_handle_ends(const cfg::Grammar& grammar, const Machine& machine, Actions& actions) {
  HashMap<std::pair<StateId, ProductionId>, BitSet> united;
  const auto shared_by = [&](const Action& action) -> BitSet& {
    return united[{top_state(grammar, machine, action), action.production}];
  };
  for (const Action& action : actions.listed)
    shared_by(action).insert_all(actions.sets[action.lookahead]);
  for (Action& action : actions.listed) action.lookahead = actions.sets.intern(shared_by(action));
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

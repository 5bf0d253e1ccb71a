#include "lr/machine.hpp"

#include <algorithm>

namespace readback::lr {

StateId Machine::add_state() {
  first_transition_.push_back(size32(transitions_));
  return StateId(state_count() - 1);
}

void Machine::add_transition(Symbol symbol, StateId to) {
  transitions_.push_back({StateId(state_count() - 1), symbol, to});
}

TransitionId Machine::find(StateId state, Symbol symbol) const {
  const Transition* const all = transitions_.data();
  const Transition* const end = all + end_of(state);
  const Transition* const found =
      std::partition_point(all + first_transition_[state], end,
                           [&](const Transition& each) { return each.symbol < symbol; });
  if (found == end || found->symbol != symbol) return {};
  return TransitionId(static_cast<std::size_t>(found - all));
}

StateId Machine::go(StateId state, const std::vector<Symbol>& symbols) const {
  for (const Symbol symbol : symbols) state = go(state, symbol);
  return state;
}

std::vector<std::vector<TransitionId>> Machine::incoming() const {
  std::vector<std::vector<TransitionId>> result(state_count());
  for (const TransitionId id : indices<TransitionId>(transitions_)) {
    result[transitions_[id].to].push_back(id);
  }
  return result;
}

std::vector<TransitionId> handle_starts(const cfg::Grammar& grammar, const Machine& machine) {
  std::vector<TransitionId> starts;
  for (const TransitionId id : indices<TransitionId>(machine.transitions())) {
    if (!grammar.is_token(machine[id].symbol)) starts.push_back(id);
  }
  return starts;
}

std::vector<TransitionId> shortest_paths(const cfg::Grammar& grammar, const Machine& machine) {
  std::vector<TransitionId> last(machine.state_count());
  std::vector<StateId> queue{kStartState};
  for (std::size_t i = 0; i < queue.size(); ++i) {
    for (const TransitionId id : machine.transitions_from(queue[i])) {
      const auto& [from, symbol, to] = machine[id];
      if (!grammar.is_visible(symbol) || symbol == kEndOfInput || last[to].exists()) continue;
      last[to] = id;
      queue.push_back(to);
    }
  }
  return last;
}

}  // namespace readback::lr

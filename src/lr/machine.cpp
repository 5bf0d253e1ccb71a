#include "lr/machine.hpp"

namespace readback::lr {

StateId Machine::add_state() {
  first_transition_.push_back(size32(transitions_));
  return StateId(state_count() - 1);
}

StateId Machine::go(StateId state, const std::vector<Symbol>& symbols) const {
  for (const Symbol symbol : symbols) state = go(state, symbol);
  return state;
}

std::vector<std::vector<TransitionId>> Machine::incoming() const {
  std::vector<std::vector<TransitionId>> result(state_count());
  std::vector<std::uint32_t> counts(state_count());
  for (const Transition& transition : transitions_) ++counts[transition.to];
  for (const StateId state : states()) result[state].reserve(counts[state]);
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

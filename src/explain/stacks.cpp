#include "explain/stacks.hpp"

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>

#include "support/sorted.hpp"

namespace readback::explain {

Stacks::Stacks(const Phrases& phrases, const lr::Machine& machine)
    : phrases_(phrases),
      machine_(machine),
      incoming_(machine.incoming()),
      paths_(machine.state_count()),
      distances_(machine.state_count(), std::numeric_limits<std::uint64_t>::max()) {
  Agenda<StateId> agenda;
  agenda.push(distances_[lr::kStartState] = 0, lr::kStartState);
  for (BitSet done; !agenda.empty();) {
    const StateId state = agenda.pop();
    if (!done.insert(state)) continue;
    for (const lr::TransitionId id : machine.transitions_from(state)) {
      const auto& [from, symbol, to] = machine[id];
      const std::uint64_t distance = distances_[from] + phrases.shortest(symbol).cost + 1;
      if (distance >= distances_[to]) continue;
      paths_[to] = id;
      agenda.push(distances_[to] = distance, to);
    }
  }
}

StateSet Stacks::set_of(std::vector<StateId> states) {
  sort_unique(states);
  return states.empty() ? StateSet() : sets_.intern(std::move(states));
}

Descent Stacks::start(const Clash& clash, Symbol token) {
  const auto arm = [&](ProductionId action) {
    if (!action.exists()) return Arm{token, {}, 0};
    return arm_at({action, size32(phrases_.grammar().productions[action].right)});
  };
  return {set_of(clash.states), {arm(clash.actions[0]), arm(clash.actions[1])}};
}

/// A symbol can start where the machine can go on with it. That holds in every kind of machine.
bool Stacks::can_start(StateId state, Symbol symbol) const {
  if (symbol == phrases_.left({cfg::kAcceptProduction})) return state == lr::kStartState;
  return machine_.find(state, symbol).exists();
}

StateSet Stacks::under(StateSet states, Symbol symbol) {
  const auto [known, is_new] = under_.try_emplace({states, symbol});
  if (!is_new) return known->second;
  std::vector<StateId> below;
  for (const StateId state : sets_[states]) {
    for (const lr::TransitionId id : incoming_[state]) {
      if (machine_[id].symbol == symbol) below.push_back(machine_[id].from);
    }
  }
  return known->second = set_of(std::move(below));
}

StateSet Stacks::starting(StateSet states, Symbol symbol) {
  const auto [known, is_new] = starting_.try_emplace({states, symbol});
  if (!is_new) return known->second;
  std::vector<StateId> kept = sets_[states];
  std::erase_if(kept, [&](StateId state) { return !can_start(state, symbol); });
  return known->second = set_of(std::move(kept));
}

bool Stacks::descend(Descent& descent, std::vector<Symbol>& passed) {
  while (descent.states.exists()) {
    for (Arm& arm : descent.arms) {
      if (!arm.production.exists() || arm.dot > 0) continue;
      arm.production = {};
      descent.states = starting(descent.states, arm.head);
      if (!descent.states.exists()) return false;
    }
    if (std::ranges::any_of(descent.arms, &Arm::can_rise)) return true;

    Symbol next;
    for (Arm& arm : descent.arms) {
      if (!arm.production.exists()) continue;
      const Symbol wanted = phrases_.from({arm.production, --arm.dot}).front();
      if (next.exists() && next != wanted) return false;
      next = wanted;
    }
    if (!next.exists()) return true;
    passed.push_back(next);
    descent.states = under(descent.states, next);
  }
  return false;
}

const std::vector<Use>& Stacks::parents(StateSet states, Symbol symbol, Steps& steps) {
  const auto [known, is_new] = parents_.try_emplace({states, symbol});
  if (!is_new) return known->second;
  constexpr std::size_t kLooksPerStep = 64;
  steps.take(phrases_.uses(symbol).size() * (sets_[states].size() + 8) / kLooksPerStep);
  for (const Use use : phrases_.uses(symbol)) {
    StateSet below = states;
    for (std::uint32_t index = use.index; index > 0 && below.exists(); --index) {
      below = under(below, phrases_.before(use)[index - 1]);
    }
    const auto fits = [&](StateId state) { return can_start(state, phrases_.left(use)); };
    if (below.exists() && std::ranges::any_of(sets_[below], fits)) known->second.push_back(use);
  }
  return known->second;
}

std::vector<Symbol> Stacks::prefix(StateSet states) const {
  const StateId nearest =
      std::ranges::min(sets_[states], {}, [&](StateId state) { return distances_[state]; });
  std::vector<Symbol> symbols;
  for (auto last = paths_[nearest]; last.exists(); last = paths_[machine_[last].from]) {
    symbols.push_back(machine_[last].symbol);
  }
  std::ranges::reverse(symbols);
  return symbols;
}

Phrase Stacks::completion(std::span<const Symbol> stack, Symbol head, const Lookahead& lookahead,
                          std::uint32_t read, Steps& steps) const {
  std::vector<StateId> states{lr::kStartState};
  for (const Symbol symbol : stack) states.push_back(machine_.go(states.back(), symbol));

  using Point = std::tuple<std::size_t, Symbol, std::uint32_t>;  // height, head and tokens read
  Agenda<std::pair<Point, Phrase>> agenda;
  agenda.push(0, {{stack.size(), head, read}, {}});
  for (HashSet<Point> done; !agenda.empty() && steps.take();) {
    const auto [point, phrase] = agenda.pop();
    const auto [height, symbol, so_far] = point;
    if (!done.insert(point).second) continue;
    if (symbol == phrases_.left({cfg::kAcceptProduction}) && so_far == lookahead.length()) {
      return phrase;
    }
    for (const Use use : phrases_.uses(symbol)) {
      if (use.index > height || !can_start(states[height - use.index], phrases_.left(use)) ||
          !std::ranges::equal(phrases_.before(use), stack.first(height).last(use.index))) {
        continue;
      }
      const Lookahead::Progress progress = lookahead.advance(phrases_.after(use), so_far);
      for (const std::uint32_t end : indices(progress)) {
        if (!progress[end].exists()) continue;
        const Phrase longer = phrase + progress[end];
        agenda.push(longer.cost, {{height - use.index, phrases_.left(use), end}, longer});
      }
    }
  }
  return Phrase::none();
}

}  // namespace readback::explain

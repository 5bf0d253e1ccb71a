#include "lr/minimise.hpp"

#include <map>
#include <utility>

#include "support/partition.hpp"
#include "support/sorted.hpp"

namespace readback::lr {
namespace {

/// States may merge only if they have the same colour: the same actions start in them and, as far
/// as `determined` asks, end in them.
std::vector<std::uint32_t> colours(const cfg::Grammar& grammar, Determined determined,
                                   const Machine& machine, const Actions& actions) {
  using Starting = std::vector<std::pair<ProductionId, SetId>>;
  using Ending = std::map<ProductionId, BitSet>;
  std::vector<Starting> starting(machine.state_count());
  std::vector<Ending> ending(machine.state_count());
  for (const Action& action : actions.listed) {
    starting[action.start].emplace_back(action.production, action.lookahead);
    if (action.is_shift() || determined == Determined::nothing) continue;
    const ProductionId key = determined == Determined::rules ? action.production : ProductionId();
    ending[top_state(grammar, machine, action)][key].insert_all(actions.sets[action.lookahead]);
  }
  Interner<std::tuple<Starting, Ending, std::vector<std::pair<Symbol, SetId>>>> distinct;
  std::vector<std::uint32_t> result;
  for (const StateId state : machine.states()) {
    result.push_back(distinct.intern(
        {std::move(starting[state]), std::move(ending[state]), actions.continuations[state]}));
  }
  return result;
}

}  // namespace

void minimise(const cfg::Grammar& grammar, Determined determined, Machine& machine,
              Actions& actions) {
  unfold(grammar, actions);
  std::vector<LabelledEdge> edges;
  for (const auto& [from, symbol, to] : machine.transitions()) edges.push_back({from, symbol, to});
  const std::vector<std::uint32_t> blocks =
      coarsest_partition(colours(grammar, determined, machine, actions), edges);

  // The first state of each block stands for it.
  Machine minimal;
  std::vector<bool> kept(machine.state_count());
  for (const StateId state : machine.states()) {
    if (blocks[state] < minimal.state_count()) continue;
    kept[state] = true;
    actions.continuations[minimal.add_state()] = actions.continuations[state];
    for (const TransitionId id : machine.transitions_from(state)) {
      minimal.add_transition(machine[id].symbol, StateId(blocks[machine[id].to]));
    }
  }
  minimal.kernels.resize(minimal.state_count());
  for (const StateId state : machine.states())
    append(minimal.kernels[blocks[state]], machine.kernels[state]);
  actions.continuations.resize(minimal.state_count());
  std::erase_if(actions.listed, [&](const Action& action) { return !kept[action.start]; });
  for (Action& action : actions.listed) action.start = StateId(blocks[action.start]);
  machine = std::move(minimal);
}

}  // namespace readback::lr

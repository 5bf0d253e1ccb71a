#include "sample/network.hpp"

#include <functional>
#include <queue>
#include <utility>

#include "text/report.hpp"

namespace readback::sample {
namespace {

void add_rule(Network& network, const grammar::Rule& rule) {
  const regular::Automaton automaton =
      rule.diagram ? rule.diagram->automaton
                   : text::blame(rule.span, [&] { return regular::epsilon_nfa(rule.expression); });
  const std::vector<grammar::Rule::Occurrence> occurrences = rule.occurrences();
  const std::uint32_t first = size32(network.states);
  network.starts.emplace_back(first);
  network.states.resize(first + automaton.state_count);
  const auto add = [&](Move move) {
    network.states[move.from].moves.emplace_back(size32(network.moves));
    network.moves.push_back(std::move(move));
  };
  for (const regular::Move& each : automaton.moves) {
    Move move{StateId(first + each.from), StateId(first + each.to), {}, rule.span};
    if (!each.is_epsilon()) {
      move.span = occurrences[each.position].span;
      for (const auto [low, high] : automaton.letters[each.position].ranges()) {
        for (const Symbol symbol : IdRange<Symbol>(low, high + 1)) move.symbols.push_back(symbol);
      }
      if (move.symbols.empty()) continue;
    }
    add(std::move(move));
  }
  for (const regular::State last : automaton.finals)
    add({StateId(first + last), {}, {}, rule.span});
}

/// Knuth's generalisation of Dijkstra's algorithm: a move's cost is known once those of its target
/// and of the rule that it reads are. Costs can be exponential, and need not be exact then.
void find_ways_out(Network& network) {
  using Offer = std::pair<double, MoveId>;
  std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
  std::vector<std::vector<MoveId>> users(network.states.size());
  std::vector<std::uint32_t> waiting(network.moves.size());
  std::vector<double> costs;
  costs.reserve(network.moves.size());
  for (const MoveId id : indices<MoveId>(network.moves)) {
    costs.push_back(network.moves[id].symbols.empty() ? 0 : 1);
    for (const StateId needed : {network.moves[id].to, network.entered_by(id)}) {
      if (!needed.exists()) continue;
      users[needed].push_back(id);
      ++waiting[id];
    }
    if (waiting[id] == 0) offers.emplace(costs[id], id);
  }
  while (!offers.empty()) {
    const auto [cost, move] = offers.top();
    offers.pop();
    const StateId state = network.moves[move].from;
    if (network.states[state].way_out.exists()) continue;
    network.states[state].way_out = move;
    for (const MoveId user : users[state]) {
      costs[user] += cost;
      if (--waiting[user] == 0) offers.emplace(costs[user], user);
    }
  }
  for (State& state : network.states) {
    std::erase_if(state.moves, [&](MoveId move) { return waiting[move] != 0; });
  }
}

}  // namespace

Network::Network(const grammar::Grammar& grammar) : starts(grammar.tokens.size()) {
  for (const grammar::Rule& rule : grammar.rules) add_rule(*this, rule);
  find_ways_out(*this);
}

}  // namespace readback::sample

#include "regular/automaton.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::regular {
namespace {

/// For each state that ε-moves reach from `origin`, the number of such paths, up to two.
std::map<State, int> epsilon_paths(const Automaton& automaton, const Graph& leaving, State origin) {
  std::map<State, int> paths;
  std::vector<State> arrivals{origin};
  while (!arrivals.empty()) {
    const State state = arrivals.back();
    arrivals.pop_back();
    if (paths[state] == 2) continue;
    ++paths[state];
    for (const std::uint32_t index : leaving[state]) {
      if (automaton.moves[index].is_epsilon()) arrivals.push_back(automaton.moves[index].to);
    }
  }
  return paths;
}

}  // namespace

void Automaton::add_move(State from, Position position, State to) {
  moves.push_back({from, position, to});
  enforce_limit(moves.size(), limits::kAutomatonMoves, "moves in an automaton");
}

Graph Automaton::moves_by_state() const {
  Graph leaving(state_count);
  for (const std::uint32_t index : indices(moves)) leaving[moves[index].from].push_back(index);
  return leaving;
}

std::vector<std::uint32_t> Automaton::final_counts() const {
  std::vector<std::uint32_t> counts(state_count);
  for (const State state : finals) ++counts[state];
  return counts;
}

Automaton without_epsilon(const Automaton& automaton) {
  const Graph leaving = automaton.moves_by_state();
  const std::vector<std::uint32_t> final_counts = automaton.final_counts();
  std::vector<State> origins{0};
  for (const Move& move : automaton.moves) {
    if (!move.is_epsilon()) origins.push_back(move.to);
  }
  sort_unique(origins);

  Automaton result{automaton.state_count, {}, {}, automaton.letters};
  for (const State origin : origins) {
    for (const auto& [state, paths] : epsilon_paths(automaton, leaving, origin)) {
      for (int path = 0; path < paths; ++path) {
        result.finals.insert(result.finals.end(), final_counts[state], origin);
        for (const std::uint32_t index : leaving[state]) {
          const Move& move = automaton.moves[index];
          if (!move.is_epsilon()) result.add_move(origin, move.position, move.to);
        }
      }
    }
  }
  return result;
}

Liveness liveness(const Automaton& automaton) {
  Graph forward(automaton.state_count);
  Graph backward(automaton.state_count);
  for (const Move& move : automaton.moves) {
    forward[move.from].push_back(move.to);
    backward[move.to].push_back(move.from);
  }
  return {reachable(forward, {0}), reachable(backward, automaton.finals)};
}

Automaton trimmed(const Automaton& automaton) {
  const Liveness live = liveness(automaton);
  const auto useful = [&](State state) { return live.reached[state] && live.finishes[state]; };
  Automaton result{1, {}, {}, automaton.letters};
  std::vector<State> numbers(automaton.state_count);
  for (State state = 1; state < automaton.state_count; ++state) {
    if (useful(state)) numbers[state] = result.add_state();
  }
  for (const auto& [from, position, to] : automaton.moves) {
    if (useful(from) && useful(to)) result.add_move(numbers[from], position, numbers[to]);
  }
  for (const State state : automaton.finals) {
    if (useful(state)) result.finals.push_back(numbers[state]);
  }
  return result;
}

}  // namespace readback::regular

#include "regular/dfa.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "support/interner.hpp"
#include "support/limits.hpp"
#include "support/partition.hpp"
#include "support/sorted.hpp"

namespace readback::regular {
namespace {

/// Of the sorted `starts` of the alphabet's stretches, those that lie in the range.
std::span<const Letter> starts_within(const std::vector<Letter>& starts, const Range& range) {
  return {std::ranges::lower_bound(starts, range.low),
          std::ranges::upper_bound(starts, range.high)};
}

/// The subset construction. A subset keeps only the states that read or accept.
class Determiniser {
 public:
  Determiniser(const std::vector<Automaton>& automata, std::size_t most_steps)
      : most_steps_(most_steps) {
    for (const std::uint32_t index : indices(automata)) {
      const Automaton& automaton = automata[index];
      const State first = size32(states_);
      starts_.push_back(first);
      states_.resize(first + automaton.state_count);
      for (const State state : automaton.finals) states_[first + state].accepts = index;
      for (const Move& move : automaton.moves) {
        NfaState& from = states_[first + move.from];
        if (move.is_epsilon()) {
          from.silent.push_back(first + move.to);
        } else {
          from.reading.emplace_back(&automaton.letters[move.position], first + move.to);
        }
      }
    }
    visited_.resize(states_.size());
  }

  Dfa run(const Colouring& colouring) {
    Dfa dfa;
    subset_of(starts_);
    for (State state = 0; state < subsets_.size(); ++state) {
      enforce_limit(subsets_.size(), limits::kDfaStates, "states in a deterministic automaton");
      std::vector<std::uint32_t> accepting;
      for (const State member : subsets_[state]) {
        if (states_[member].accepts != kNone) accepting.push_back(states_[member].accepts);
      }
      sort_unique(accepting);
      dfa.states.push_back(edges_of(subsets_[state]));
      dfa.states.back().colour = accepting.empty() ? 0 : colouring(accepting);
    }
    return dfa;
  }

 private:
  struct NfaState {
    std::vector<State> silent;
    std::vector<std::pair<const RangeSet*, State>> reading;
    std::uint32_t accepts = kNone;
  };

  /// The ends of the ranges cut the alphabet into stretches whose letters have the same targets.
  Dfa::Node edges_of(const std::vector<State>& subset) {
    std::vector<Dfa::Edge> moves;
    std::set<Letter> cuts;
    for (const State member : subset) {
      for (const auto& [letters, to] : states_[member].reading) {
        for (const Range& range : letters->ranges()) {
          moves.push_back({range, to});
          cuts.insert({range.low, range.high + 1});
        }
      }
    }
    spend(2 * moves.size());
    const std::vector<Letter> starts(cuts.begin(), cuts.end());
    std::vector<std::vector<State>> targets(starts.size());
    for (const auto& [range, to] : moves) {
      for (const Letter& start : starts_within(starts, range)) {
        spend(1);
        targets[static_cast<std::size_t>(&start - starts.data())].push_back(to);
      }
    }
    Dfa::Node node;
    for (const std::uint32_t i : indices(targets)) {
      if (!targets[i].empty())
        node.add_edge({starts[i], starts[i + 1] - 1}, subset_of(std::move(targets[i])));
    }
    return node;
  }

  State subset_of(std::vector<State> pending) {
    ++round_;
    std::vector<State> subset;
    while (!pending.empty()) {
      const State state = pending.back();
      pending.pop_back();
      if (std::exchange(visited_[state], round_) == round_) continue;
      const NfaState& found = states_[state];
      if (!found.reading.empty() || found.accepts != kNone) subset.push_back(state);
      spend(found.silent.size());
      append(pending, found.silent);
    }
    std::ranges::sort(subset);
    return subsets_.intern(std::move(subset));
  }

  void spend(std::size_t steps) {
    enforce_limit(steps_ += steps, most_steps_, "steps for a deterministic automaton");
  }

  std::size_t most_steps_;
  std::vector<NfaState> states_;
  std::vector<State> starts_;
  Interner<std::vector<State>> subsets_;
  std::vector<std::uint32_t> visited_;
  std::uint32_t round_ = 0;
  std::size_t steps_ = 0;
};

/// Drops the edges into states from which nothing is accepted.
void drop_dead_ends(Dfa& dfa) {
  Graph backward(dfa.states.size());
  std::vector<State> accepting;
  for (const State state : indices(dfa.states)) {
    for (const Dfa::Edge& edge : dfa.states[state].edges) backward[edge.to].push_back(state);
    if (dfa.states[state].colour != 0) accepting.push_back(state);
  }
  const std::vector<bool> live = reachable(backward, std::move(accepting));
  for (Dfa::Node& node : dfa.states) {
    std::erase_if(node.edges, [&](const Dfa::Edge& edge) { return !live[edge.to]; });
  }
}

/// The edges as a partition wants them: one for each stretch of the alphabet.
std::vector<LabelledEdge> labelled_edges(const Dfa& dfa) {
  const std::vector<Letter> starts = boundaries(dfa);
  std::vector<LabelledEdge> edges;
  for (const State state : indices(dfa.states)) {
    for (const Dfa::Edge& edge : dfa.states[state].edges) {
      for (const Letter start : starts_within(starts, edge.range))
        edges.push_back({state, start, edge.to});
    }
    enforce_limit(edges.size(), 10 * limits::kAutomatonMoves, "moves in a deterministic automaton");
  }
  return edges;
}

Dfa minimised(Dfa dfa) {
  drop_dead_ends(dfa);
  std::vector<std::uint32_t> colours;
  for (const Dfa::Node& node : dfa.states) colours.push_back(node.colour);
  const std::vector<std::uint32_t> blocks = coarsest_partition(colours, labelled_edges(dfa));

  Dfa minimal;
  std::vector<State> members{0};  // one of each block that is still reached
  std::vector<State> numbers(dfa.states.size(), kNone);
  numbers[blocks[0]] = 0;
  for (std::size_t i = 0; i < members.size(); ++i) {
    Dfa::Node& node = minimal.states.emplace_back();
    node.colour = dfa.states[members[i]].colour;
    for (const auto& [range, to] : dfa.states[members[i]].edges) {
      State& number = numbers[blocks[to]];
      if (number == kNone) {
        number = size32(members);
        members.push_back(to);
      }
      node.add_edge(range, number);
    }
  }
  return minimal;
}

}  // namespace

void Dfa::Node::add_edge(Range range, State to) {
  if (!edges.empty() && edges.back().to == to && edges.back().range.high + 1 == range.low) {
    edges.back().range.high = range.high;
  } else {
    edges.push_back({range, to});
  }
}

State Dfa::step(State from, Letter letter) const {
  const std::vector<Edge>& edges = states[from].edges;
  const auto edge =
      std::ranges::lower_bound(edges, letter, {}, [](const Edge& each) { return each.range.high; });
  return edge != edges.end() && edge->range.low <= letter ? edge->to : kNone;
}

Dfa minimal_dfa(const std::vector<Automaton>& automata, const Colouring& colouring) {
  return minimised(Determiniser(automata, limits::kSearchSteps).run(colouring));
}

Dfa minimal_dfa(const Automaton& automaton, std::size_t most_steps) {
  return minimised(Determiniser({automaton}, most_steps).run([](const auto&) { return 1U; }));
}

Dfa subtract(const Expression& kept, const Expression& removed) {
  return minimal_dfa({epsilon_nfa(kept), epsilon_nfa(removed)},
                     [](const auto& accepting) { return accepting.back() == 0 ? 1U : 0U; });
}

std::vector<Letter> boundaries(const Dfa& dfa) {
  std::vector<Letter> starts{0};
  for (const Dfa::Node& node : dfa.states) {
    for (const Dfa::Edge& edge : node.edges) {
      starts.push_back(edge.range.low);
      starts.push_back(edge.range.high + 1);
    }
  }
  sort_unique(starts);
  return starts;
}

}  // namespace readback::regular

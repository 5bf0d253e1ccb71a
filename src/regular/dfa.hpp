// Deterministic automata.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "regular/automaton.hpp"
#include "support/limits.hpp"

namespace readback::regular {

/// State 0 starts; a missing edge rejects.
struct Dfa {
  struct Edge {
    Range range;
    State to;
    bool operator==(const Edge&) const = default;
    std::size_t hash() const { return hash_of(range, to); }
  };
  struct Node {
    std::vector<Edge> edges;   ///< ascending
    std::uint32_t colour = 0;  ///< what the state accepts; 0 for nothing

    /// Appends an edge, joined to the last one if it continues that.
    void add_edge(Range range, State to);
  };

  std::vector<Node> states;

  /// The state after `letter`, or kNone.
  State step(State from, Letter letter) const;
};

/// Gives a state its colour from the ascending indices of the automata that accept in it.
using Colouring = std::function<std::uint32_t(const std::vector<std::uint32_t>& accepting)>;

/// The minimal automaton that runs all of `automata` side by side. Throws LimitExceeded.
Dfa minimal_dfa(const std::vector<Automaton>& automata, const Colouring& colouring);
Dfa minimal_dfa(const Automaton& automaton, std::size_t most_steps = limits::kSearchSteps);

/// The minimal automaton for the words of one unrolled expression that are not the other's.
Dfa subtract(const Expression& kept, const Expression& removed);

/// The first letters of the stretches of the alphabet within which no edge begins or ends.
std::vector<Letter> boundaries(const Dfa& dfa);

}  // namespace readback::regular

// LR machines: deterministic automata for the viable prefixes of a plain grammar.
#pragma once

#include <cstdint>
#include <vector>

#include "cfg/grammar.hpp"
#include "support/bit_set.hpp"
#include "support/interner.hpp"

namespace readback::lr {

using StateId = Id<struct StateTag>;
using TransitionId = Id<struct TransitionTag>;
using SetId = Id<struct SetTag>;
using cfg::ProductionId;

inline constexpr StateId kStartState{0};

/// Sets of lookahead words, each stored once.
using SetPool = Interner<BitSet, SetId>;

struct Transition {
  StateId from;
  Symbol symbol;
  StateId to;
};

/// A production with a dot. In a reduced machine it stands for all with the same rest.
struct Item {
  ProductionId production;
  std::uint32_t dot;
  SetId lookahead;  ///< none in an LR(0) machine

  bool operator==(const Item&) const = default;
  std::size_t hash() const { return hash_of(production, dot, lookahead); }
};

class Machine {
 public:
  /// Starts the next state. Its transitions follow, in the order of their symbols.
  StateId add_state();
  void add_transition(Symbol symbol, StateId to) {
    transitions_.emplace_back() = {StateId(state_count() - 1), symbol, to};
  }
  void reserve(std::size_t transitions) { transitions_.reserve(transitions); }

  std::uint32_t state_count() const { return size32(first_transition_); }
  IdRange<StateId> states() const { return {0, state_count()}; }
  const std::vector<Transition>& transitions() const { return transitions_; }
  const Transition& operator[](TransitionId id) const { return transitions_[id]; }
  IdRange<TransitionId> transitions_from(StateId state) const {
    return {first_transition_[state], end_of(state)};
  }

  /// None if there is no such transition.
  TransitionId find(StateId state, Symbol symbol) const {
    std::uint32_t first = first_transition_[state];
    std::uint32_t count = end_of(state) - first;
    // Which half it is in cannot be predicted, so this is written to need no branch.
    for (; count > 1; count -= count / 2) {
      first += transitions_[first + count / 2].symbol <= symbol ? count / 2 : 0;
    }
    return count == 1 && transitions_[first].symbol == symbol ? TransitionId(first)
                                                              : TransitionId();
  }
  /// The transition must exist.
  StateId go(StateId state, Symbol symbol) const { return transitions_[find(state, symbol)].to; }
  StateId go(StateId state, const std::vector<Symbol>& symbols) const;

  /// For each state, the transitions that lead to it.
  std::vector<std::vector<TransitionId>> incoming() const;

  /// For each state its items, in the order of their cores. Empty where the states are not sets of
  /// items, as in minimal machines.
  std::vector<std::vector<Item>> items;
  /// For each state, the items that some transition to it brings, without their lookahead.
  std::vector<std::vector<Item>> kernels;
  SetPool item_lookaheads;

 private:
  std::uint32_t end_of(StateId state) const {
    return state + 1 < state_count() ? first_transition_[state + 1] : size32(transitions_);
  }

  std::vector<std::uint32_t> first_transition_;
  std::vector<Transition> transitions_;
};

/// Follows each production that starts with the transition `start` through the machine, and calls
/// `visit(production, index, transition)` for each symbol of it.
template <class Visit>
void follow_productions(const cfg::Grammar& grammar, const Machine& machine, TransitionId start,
                        Visit visit) {
  for (const ProductionId production : grammar.productions_of(machine[start].symbol)) {
    StateId state = machine[start].from;
    const std::vector<Symbol>& right = grammar.productions[production].right;
    for (const std::uint32_t index : indices(right)) {
      const TransitionId transition = machine.find(state, right[index]);
      visit(production, index, transition);
      state = machine[transition].to;
    }
  }
}

/// The transitions on nonterminals: the places where a handle can start.
std::vector<TransitionId> handle_starts(const cfg::Grammar& grammar, const Machine& machine);

/// For each state, the last transition of a shortest path to it over visible symbols, if any.
std::vector<TransitionId> shortest_paths(const cfg::Grammar& grammar, const Machine& machine);

}  // namespace readback::lr

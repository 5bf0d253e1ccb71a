// The actions of the pushdown transducer that a machine and its contexts describe (§3.2).
#pragma once

#include <cstddef>
#include <utility>
#include <vector>

#include "lr/contexts.hpp"
#include "lr/machine.hpp"

namespace readback::lr {

/// A reduction by `production` of a handle that starts in `start`; or if there is no production,
/// all shifts of that state. Shifting the end of the input accepts.
struct Action {
  StateId start;
  ProductionId production;
  SetId lookahead;

  bool is_shift() const { return !production.exists(); }
};

struct Actions {
  std::vector<Action> all;  ///< in the order of their start states
  SetPool sets;
  /// For each state, the rules that `%prefer` names and with which tokens each can go on there.
  std::vector<std::vector<std::pair<Symbol, SetId>>> continuations;
};

/// Each reduction takes its lookahead from the handle's start, as ILALR and LR do.
Actions read_actions(const cfg::Grammar& grammar, const Machine& machine, const Contexts& contexts);

/// Makes LALR of ILALR: reductions by one production that end in one state share their lookahead.
void unite_at_handle_ends(const cfg::Grammar& grammar, const Machine& machine, Actions& actions);

/// Fills in `actions.continuations` for the given rules.
void find_continuations(const cfg::Grammar& grammar, const Machine& machine, const BitSet& rules,
                        Actions& actions);

/// The state on top of the stack when the action is taken.
StateId top_state(const cfg::Grammar& grammar, const Machine& machine, const Action& action);

}  // namespace readback::lr

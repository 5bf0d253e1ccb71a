// The actions of the pushdown transducer that a machine and its contexts describe (§3.2).
#pragma once

#include <cstddef>
#include <cstdint>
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

/// The reductions by all productions of `left` that start in one state.
struct FoldedActions {
  StateId start;
  Symbol left;
  std::uint32_t count;
  SetId lookahead;
};

/// Most actions need no decision. If only one production ends in some state of a right part, the
/// way back from there is *forced*: nothing else applies with that state on top of the stack,
/// whatever lies under it and whatever comes next. Returns that production, if any, for each
/// symbol.
std::vector<ProductionId> forced_productions(const cfg::Grammar& grammar);

struct Actions {
  /// In the order of their start states, and there of their left sides; the shifts come first.
  std::vector<Action> listed;
  /// The others, in the same order. All are forced. A list of n keywords that can start in m states
  /// has n m actions, which are m of these.
  std::vector<FoldedActions> folded;
  SetPool sets;
  /// For each state, the rules that `%prefer` names and with which tokens each can go on there.
  std::vector<std::vector<std::pair<Symbol, SetId>>> continuations;

  std::size_t size() const;
};

/// Each reduction takes its lookahead from the handle's start, as ILALR and LR do.
Actions read_actions(const cfg::Grammar& grammar, const Machine& machine, const Contexts& contexts);

/// The listed and the folded actions, in one list.
std::vector<Action> all_actions(const cfg::Grammar& grammar, const Actions& actions);

/// Lists all actions.
void unfold(const cfg::Grammar& grammar, Actions& actions);

/// Makes LALR of ILALR: listed reductions by one production that end in one state share their
/// lookahead.
void unite_at_handle_ends(const cfg::Grammar& grammar, const Machine& machine, Actions& actions);

/// Fills in `actions.continuations` for the given rules.
void find_continuations(const cfg::Grammar& grammar, const Machine& machine, const BitSet& rules,
                        Actions& actions);

/// The state on top of the stack when the action is taken.
StateId top_state(const cfg::Grammar& grammar, const Machine& machine, const Action& action);

}  // namespace readback::lr

// Which action the parser takes when, and where that is not clear.
//
// An action applies if the top of the stack looks a certain way, its *pattern*, and the lookahead
// is one of its own. So two actions compete exactly if they share a lookahead and the pattern of
// one starts the other's. That one rule gives all kinds of conflict, on every kind of machine.
// Forced actions (see actions.hpp) never compete, and are left out.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "lr/actions.hpp"
#include "lr/settle.hpp"

namespace readback::lr {

/// The stack from the top down: a state, then a symbol and the state under it, and so on.
using Pattern = std::vector<std::uint32_t>;

struct Choice {
  enum class Kind : std::uint8_t { shift, reduce, error, insert };

  Kind kind;
  ProductionId production;
  SetId lookahead;
};

inline Choice choice_of(const Action& action, SetId lookahead) {
  return {action.is_shift() ? Choice::Kind::shift : Choice::Kind::reduce, action.production,
          lookahead};
}

/// For each lookahead, the longest pattern that matches the stack and has a choice for it decides.
struct Situation {
  Pattern pattern;
  std::vector<Choice> choices;
};

/// Actions that compete. It is a conflict unless the author has settled it.
struct Contest {
  Pattern pattern;  ///< the longest of the rivals'
  std::vector<Action> rivals;
  BitSet lookahead;
  Settlement settlement;
};

struct Decisions {
  std::vector<ProductionId> forced;   ///< for each symbol on top of the stack, if any
  std::vector<Situation> situations;  ///< ascending by pattern; none for forced actions
  std::vector<Contest> contests;
  SetPool sets;
  Symbol inserted = {};  ///< the token that an `insert` makes up; see omission.hpp
  BitSet closers = {};   ///< and those before which it may

  bool has_conflicts() const;
  bool is_forced(const cfg::Grammar& grammar, const Action& action) const;
};

Pattern pattern_of(const cfg::Grammar& grammar, const Machine& machine, const Action& action);

/// Where the action's handle starts in a pattern that it applies to.
inline std::size_t start_in_pattern(const cfg::Grammar& grammar, const Action& action) {
  return action.is_shift() ? 0 : 2 * grammar.productions[action.production].right.size();
}

Decisions decide(const cfg::Grammar& grammar, const Machine& machine, const Actions& actions,
                 const cfg::Words& words, const Referee& referee);

/// The decisions with a situation for each forced action too, as the textbook's tables have them.
Decisions spelled_out(const cfg::Grammar& grammar, const Machine& machine, const Actions& actions,
                      Decisions decisions);

/// "shift/red", "red/red", "rb/rb" or "rb/uce", for two or more actions that compete.
std::string_view conflict_kind(const cfg::Grammar& grammar, const std::vector<Action>& rivals);

}  // namespace readback::lr

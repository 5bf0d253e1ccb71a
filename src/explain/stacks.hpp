// What can lie on the stack under two actions that compete.
//
// The searches start at the conflict and work outwards. They never guess a whole stack: they keep
// the set of states that can stand at the lowest place looked at, and narrow it as they go down.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "explain/phrases.hpp"
#include "lr/machine.hpp"

namespace readback::explain {

using lr::StateId;
using StateSet = Id<struct StateSetTag>;

/// Two actions that compete, and where.
struct Clash {
  std::array<ProductionId, 2> actions;  ///< none for a shift
  std::vector<StateId> states;          ///< on top of the stack
  BitSet tokens;                        ///< that come next
};

/// The outermost symbol that one of the two readings is known to be inside of.
struct Arm {
  Symbol head;              ///< none once anything will do
  ProductionId production;  ///< none once the start of `head` is reached
  std::uint32_t dot = 0;    ///< how many of its symbols lie further down

  bool can_rise() const { return head.exists() && !production.exists(); }
  bool operator==(const Arm&) const = default;
  std::size_t hash() const { return hash_of(head, production, dot); }
};

/// Two readings over one stack.
struct Descent {
  StateSet states;
  std::array<Arm, 2> arms;

  bool operator==(const Descent&) const = default;
  std::size_t hash() const { return hash_of(states, arms); }
};

class Stacks {
 public:
  Stacks(const Phrases& phrases, const lr::Machine& machine);

  StateSet set_of(std::vector<StateId> states);

  /// The clash at the top of the stack. A shift is one of `token`.
  Descent start(const Clash& clash, Symbol token);
  Arm arm_at(Use use) const { return {phrases_.left(use), use.production, use.index}; }

  /// Goes down the stack for as long as the arms say what lies there, and appends that to `passed`.
  /// Returns false if no stack fits both.
  bool descend(Descent& descent, std::vector<Symbol>& passed);

  /// The uses that a `symbol` can have which starts in one of the states.
  const std::vector<Use>& parents(StateSet states, Symbol symbol, Steps& steps);

  /// The symbols of a short stack that ends in one of the states.
  std::vector<Symbol> prefix(StateSet states) const;

  /// The shortest rest of an input after `head` on top of `stack`. It goes on with the lookahead,
  /// of which `read` tokens are behind it.
  Phrase completion(std::span<const Symbol> stack, Symbol head, const Lookahead& lookahead,
                    std::uint32_t read, Steps& steps) const;

 private:
  bool can_start(StateId state, Symbol symbol) const;
  /// These two give none for the empty set.
  StateSet under(StateSet states, Symbol symbol);
  StateSet starting(StateSet states, Symbol symbol);

  const Phrases& phrases_;
  const lr::Machine& machine_;
  std::vector<std::vector<lr::TransitionId>> incoming_;
  std::vector<lr::TransitionId> paths_;  // the last step of each state's cheapest stack
  std::vector<std::uint64_t> distances_;
  Interner<std::vector<StateId>, StateSet> sets_;
  HashMap<std::pair<StateSet, Symbol>, StateSet> under_;
  HashMap<std::pair<StateSet, Symbol>, StateSet> starting_;
  HashMap<std::pair<StateSet, Symbol>, std::vector<Use>> parents_;
};

}  // namespace readback::explain

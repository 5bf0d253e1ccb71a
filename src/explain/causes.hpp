// Conflicts, gathered by what causes them in the author's rules.
#pragma once

#include <array>
#include <optional>
#include <string_view>
#include <vector>

#include "explain/workshop.hpp"

namespace readback::explain {

/// Where in the author's rules an action is taken.
struct Spot {
  Symbol rule;
  regular::Position position = kNone;
  std::optional<cfg::Role> role;  ///< none for a shift
  /// Of a shift: all that the rule has read is one other rule, as before an infix operator.
  bool follows_operand = false;
  /// Of a step back: it reads the rule's first symbol.
  bool opens = false;

  text::Span span(const grammar::Grammar& author) const;
};

Spot spot_of(const cfg::Grammar& grammar, ProductionId reduction);

/// Whether the productions of a nonterminal are the first that its rule takes.
bool starts_rule(const cfg::Grammar& grammar, Symbol symbol);

/// Clashes between the same two rules that are linked by the spots that they share. A shift comes
/// first in each, and else the longer handle.
struct Cause {
  struct Member {
    Clash clash;
    std::array<Spot, 2> spots;
  };

  std::string_view kind;
  std::vector<Member> members;
  BitSet tokens;  ///< all that come next

  Symbol rule(std::size_t side) const { return members.front().spots[side].rule; }
  /// The member in which two runs part, or null.
  const Member* member_at(const Parting& parting) const;
};

/// The tokens that the contest's words start with.
BitSet next_tokens(const lr::Parser& parser, const lr::Contest& contest);

/// In the order of the rules. Conflicts within one of the `ambiguous_rules` are left out.
std::vector<Cause> find_causes(Workshop& workshop, const BitSet& ambiguous_rules);

}  // namespace readback::explain

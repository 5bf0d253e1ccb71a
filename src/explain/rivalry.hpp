// Where GLR may have to pick one of two readings, which is where `%pick`, `%first` and `%longest`
// count.
#pragma once

#include <vector>

#include "explain/workshop.hpp"

namespace readback::explain {

/// Each answer is false only if no input has such readings.
class Rivalry {
 public:
  explicit Rivalry(const Workshop& workshop);

  /// Whether two readings of the rule over one text may differ in its own children.
  bool may_part_in(Symbol rule) const;
  /// Whether two readings of some rule may differ in the length of a child that is this rule.
  bool may_vary_in_length(Symbol rule) const;
  /// Whether the symbol can be a child of a rule in which two readings may part.
  bool may_be_picked(Symbol symbol) const;

 private:
  /// With those of the variants that precedence makes of it.
  std::vector<Use> uses_of(Symbol symbol) const;
  bool is_inside(const lr::Contest& contest, std::uint32_t rival, Symbol rule) const;
  bool has_conflict_inside(Symbol rule) const;
  bool may_take_more(Use use) const;
  bool may_match_alike(const cfg::Production& one, const cfg::Production& other) const;

  const Workshop& workshop_;
  const cfg::Grammar& grammar_;
  std::vector<BitSet> inside_;  // for each of the author's symbols, all that its trees can hold
  BitSet cyclic_;               // the rules that can derive themselves
};

}  // namespace readback::explain

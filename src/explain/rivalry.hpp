// Where GLR may have to pick one of two readings, which is where `%first` and `%longest` count.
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

 private:
  bool is_inside(const lr::Contest& contest, std::uint32_t rival, Symbol rule) const;
  bool has_conflict_inside(Symbol rule) const;
  bool may_take_more(Use use) const;
  bool may_match_alike(const cfg::Production& one, const cfg::Production& other) const;

  const Workshop& workshop_;
  const cfg::Grammar& grammar_;
  std::vector<BitSet> inside_;  // for each of the author's symbols, all that its trees can hold
};

}  // namespace readback::explain

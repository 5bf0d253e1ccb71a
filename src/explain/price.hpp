// What a remedy loses, and how that is said.
#pragma once

#include <optional>
#include <string>

#include "explain/change.hpp"
#include "explain/workshop.hpp"

namespace readback::explain {

struct Price {
  std::optional<std::string> lost_input;
  BitSet lost_rules;
  bool search_gave_up = false;

  /// Less is better.
  int rank() const { return (lost_input ? 2 : 0) + (lost_rules.empty() ? 0 : 1); }
};

/// What the parser `after` the change loses of that `before`, which lacks `lost_before` already.
Price find_price(const Change& change, Workshop& before, const BitSet& lost_before, Workshop& after,
                 Steps& steps);

/// What comes after the advice. A remedy without a price was not tried. One that `takes_sides` in
/// a conflict that is no ambiguity is likely to lose input, even if none was found.
std::string caveat(const grammar::Grammar& author, const std::optional<Price>& price,
                   bool takes_sides);

}  // namespace readback::explain

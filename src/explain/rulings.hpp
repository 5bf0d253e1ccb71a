// What declared precedence decides in a parser, in terms that outlast a change to the grammar.
#pragma once

#include <cstdint>
#include <set>
#include <tuple>
#include <utility>

#include "explain/change.hpp"
#include "explain/workshop.hpp"

namespace readback::explain {

class Rulings {
 public:
  /// The workshop must outlive this.
  explicit Rulings(const Workshop& workshop);

  /// Whether precedence still decides all of that in the parser of the changed grammar.
  bool are_kept_by(const Change& change, const Workshop& changed) const;
  /// The same for a change that is not tried. False means that it might not.
  bool are_safe_from(const Change& change) const;

 private:
  /// A rule, the position at which the handle ends, and its level.
  using Handle = std::tuple<std::uint32_t, regular::Position, std::uint32_t>;

  static Handle handle_of(const cfg::Grammar& grammar, ProductionId reduction);
  bool keep_their_levels(const cfg::Grammar& changed) const;
  bool are_overridden_in(const Workshop& changed) const;

  const Subject& subject_;
  std::set<Handle> handles_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> levels_and_tokens_;
  std::set<std::pair<std::uint32_t, std::uint32_t>> rules_and_tokens_;
};

}  // namespace readback::explain

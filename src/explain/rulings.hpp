// What declared precedence decides in a parser, in terms that outlast a change to the grammar.
#pragma once

#include <cstdint>
#include <set>
#include <utility>

#include "explain/change.hpp"
#include "explain/workshop.hpp"

namespace readback::explain {

class Rulings {
 public:
  explicit Rulings(const Workshop& workshop);

  /// Whether precedence still decides all of that in the parser of a changed grammar.
  bool are_kept_by(const Rulings& changed) const;
  /// The same for a change that is not tried. False means that it might not.
  bool are_safe_from(const Change& change) const;

 private:
  /// The level of a handle, and the token after it.
  using Ruling = std::pair<std::uint32_t, std::uint32_t>;

  std::set<Ruling> upheld_;
  std::set<Ruling> overridden_;  // somewhere, by a preference
};

}  // namespace readback::explain

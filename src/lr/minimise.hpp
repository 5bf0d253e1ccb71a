// Minimal machines (§4, §7, §8).
#pragma once

#include <cstdint>

#include "lr/actions.hpp"

namespace readback::lr {

/// What the top state and the lookahead must still tell by themselves (§7).
enum class Determined : std::uint8_t {
  nothing,
  reductions,  ///< whether some reduction applies
  rules,       ///< by which productions; the machine to minimise must be canonical
};

/// Merges all states that have the same right contexts after every continuation. Each viable prefix
/// keeps its actions, so the parser keeps its trees and its conflicts.
void minimise(const cfg::Grammar& grammar, Determined determined, Machine& machine,
              Actions& actions);

}  // namespace readback::lr

// Items without their lookahead.
//
// The canonical machine's items are productions with a dot. The redundancy-reduced machine forgets
// the left side and what stands before the dot, and is built directly from these *rests* (§6). So
// the two differ only in which items count as the same.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "cfg/grammar.hpp"
#include "support/interner.hpp"

namespace readback::lr {

enum class Items : std::uint8_t { whole, rests };

using CoreId = Id<struct CoreTag>;

class Cores {
 public:
  struct Core {
    Symbol next;  ///< none at the end
    CoreId after;
    cfg::ProductionId production;  ///< one of those that have this core
    std::uint32_t dot;
  };

  Cores(const cfg::Grammar& grammar, Items items);

  std::uint32_t size() const { return size32(cores_); }
  const Core& operator[](CoreId id) const { return cores_[id]; }
  CoreId of(cfg::ProductionId production, std::uint32_t dot = 0) const {
    return of_items_[first_items_[production] + dot];
  }
  /// The core that reads `symbol` and then is `after`, if there is one.
  CoreId before(Symbol symbol, CoreId after) const { return keys_.find({symbol, after}); }

 private:
  std::vector<Core> cores_;
  Interner<std::pair<Symbol, CoreId>, CoreId> keys_;
  std::vector<CoreId> of_items_;            // production by production, dot by dot
  std::vector<std::uint32_t> first_items_;  // of each production
};

}  // namespace readback::lr

#include "lr/cores.hpp"

namespace readback::lr {

// A rest is a symbol and a shorter rest, so equal ones are found by numbering them from the right.
Cores::Cores(const cfg::Grammar& grammar, Items items) {
  for (const cfg::ProductionId id : indices<cfg::ProductionId>(grammar.productions)) {
    const std::vector<Symbol>& right = grammar.productions[id].right;
    const std::uint32_t first = first_items_.emplace_back(size32(of_items_));
    of_items_.resize(first + right.size() + 1);
    CoreId core;
    for (std::uint32_t dot = size32(right) + 1; dot-- > 0;) {
      const Core fresh{dot < right.size() ? right[dot] : Symbol(), core, id, dot};
      // A whole item's end is its production's own, and so is all that leads to it.
      const bool is_own = items == Items::whole && !core.exists();
      core = keys_.intern({fresh.next, is_own ? CoreId(id) : core});
      if (core == cores_.size()) cores_.push_back(fresh);
      of_items_[first + dot] = core;
    }
  }
}

}  // namespace readback::lr

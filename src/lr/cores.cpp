#include "lr/cores.hpp"

#include <utility>

#include "support/hash.hpp"

namespace readback::lr {

// A rest is a symbol and a shorter rest, so equal ones are found by numbering them from the right.
Cores::Cores(const cfg::Grammar& grammar, Items items) {
  HashMap<std::pair<Symbol, CoreId>, CoreId> rests;
  for (const cfg::ProductionId id : indices<cfg::ProductionId>(grammar.productions)) {
    const std::vector<Symbol>& right = grammar.productions[id].right;
    CoreId core;
    for (std::uint32_t dot = size32(right) + 1; dot-- > 0;) {
      const Core fresh{dot < right.size() ? right[dot] : Symbol(), core, id, dot};
      core = CoreId(cores_.size());
      if (items == Items::rests)
        core = rests.try_emplace({fresh.next, fresh.after}, core).first->second;
      if (core == cores_.size()) cores_.push_back(fresh);
    }
    initial_.push_back(core);
  }
}

CoreId Cores::of(cfg::ProductionId production, std::uint32_t dot) const {
  CoreId core = initial_[production];
  for (; dot > 0; --dot) core = cores_[core].after;
  return core;
}

}  // namespace readback::lr

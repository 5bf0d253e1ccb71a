#include "lr/build.hpp"

#include <algorithm>
#include <utility>

namespace readback::lr {
namespace {

class MachineBuilder {
 public:
  MachineBuilder(const cfg::Grammar& grammar, Items items, cfg::FirstSets* first)
      : grammar_(grammar),
        cores_(grammar, items),
        first_(first),
        predicted_(grammar.symbol_count()) {}

  Machine run(const Budget& budget) && {
    const SetId nothing = first_ != nullptr ? pool().intern({first_->words().empty()}) : SetId();
    state_of({{cores_.of(cfg::kAcceptProduction), nothing}});
    while (machine_.state_count() < states_.size()) {
      add_transitions(states_[machine_.add_state()]);
      budget.check_states(states_.size());
      budget.check_work(work_, "items");
    }
    for (const ItemSet& state : states_) {
      std::vector<Item>& items = machine_.items.emplace_back();
      items.reserve(state.size());
      for (const auto& [core, lookahead] : state) {
        items.push_back({cores_[core].production, cores_[core].dot, lookahead});
      }
    }
    return std::move(machine_);
  }

 private:
  using ItemSet = std::vector<std::pair<CoreId, SetId>>;  // ascending, each core once

  struct Prediction {
    bool made = false;
    bool pending = false;
    BitSet lookahead;
  };

  SetPool& pool() { return machine_.item_lookaheads; }

  void add_transitions(const ItemSet& state) {
    std::vector<std::tuple<Symbol, CoreId, SetId>> moves;
    for (const auto& [core, lookahead] : state) {
      if (cores_[core].next.exists())
        moves.emplace_back(cores_[core].next, cores_[core].after, lookahead);
    }
    std::sort(moves.begin(), moves.end());
    ItemSet kernel;
    for (const std::uint32_t i : indices(moves)) {
      const auto [symbol, core, lookahead] = moves[i];
      kernel.emplace_back(core, lookahead);
      if (i + 1 < moves.size() && std::get<0>(moves[i + 1]) == symbol) continue;
      machine_.add_transition(symbol, state_of(kernel));
      kernel.clear();
    }
  }

  /// A rest can be both in a kernel and in its closure, so only closures tell states apart.
  StateId state_of(const ItemSet& kernel) {
    const auto [entry, is_new] = by_kernel_.try_emplace(kernel);
    if (is_new) entry->second = states_.intern(closure(kernel));
    return entry->second;
  }

  ItemSet closure(ItemSet items) {
    for (const auto& [core, lookahead] : items) {
      predict(core, lookahead.exists() ? pool()[lookahead] : BitSet());
    }
    while (!pending_.empty()) {
      const Symbol symbol = pending_.back();
      pending_.pop_back();
      predicted_[symbol].pending = false;
      for (const ProductionId id : grammar_.productions_of(symbol)) {
        predict(cores_.of(id), predicted_[symbol].lookahead);
      }
    }
    for (const Symbol symbol : std::exchange(made_, {})) {
      BitSet lookahead = std::exchange(predicted_[symbol], {}).lookahead;
      const SetId set = first_ != nullptr ? intern(std::move(lookahead)) : SetId();
      for (const ProductionId id : grammar_.productions_of(symbol)) {
        items.emplace_back(cores_.of(id), set);
      }
    }
    work_ += items.size();
    return merged(std::move(items));
  }

  void predict(CoreId id, const BitSet& lookahead) {
    const Cores::Core& core = cores_[id];
    if (!core.next.exists() || grammar_.is_token(core.next)) return;
    Prediction& prediction = predicted_[core.next];
    bool changed = !std::exchange(prediction.made, true);
    if (changed) made_.push_back(core.next);
    if (first_ != nullptr) {
      const BitSet& rest = first_->of_rest(core.production, core.dot + 1);
      changed =
          prediction.lookahead.insert_all(first_->words().concatenate(rest, lookahead)) || changed;
      work_ += prediction.lookahead.words() / 64;
    }
    if (changed && !std::exchange(prediction.pending, true)) pending_.push_back(core.next);
  }

  ItemSet merged(ItemSet items) {
    std::sort(items.begin(), items.end());
    ItemSet result;
    for (const auto& [core, lookahead] : items) {
      if (result.empty() || result.back().first != core) {
        result.emplace_back(core, lookahead);
      } else if (result.back().second != lookahead) {
        BitSet both = pool()[lookahead];
        both.insert_all(pool()[result.back().second]);
        result.back().second = intern(std::move(both));
      }
    }
    return result;
  }

  SetId intern(BitSet set) {
    const std::size_t words = set.words();
    const std::uint32_t known = pool().size();
    const SetId id = pool().intern(std::move(set));
    if (id == known) work_ += words / 4;
    return id;
  }

  const cfg::Grammar& grammar_;
  Cores cores_;
  cfg::FirstSets* first_;
  Machine machine_;
  Interner<ItemSet, StateId> states_;
  HashMap<ItemSet, StateId> by_kernel_;
  std::vector<Prediction> predicted_;
  std::vector<Symbol> made_;
  std::vector<Symbol> pending_;
  std::size_t work_ = 0;
};

}  // namespace

Machine build_machine(const cfg::Grammar& grammar, Items items, cfg::FirstSets* first,
                      const Budget& budget) {
  return MachineBuilder(grammar, items, first).run(budget);
}

}  // namespace readback::lr

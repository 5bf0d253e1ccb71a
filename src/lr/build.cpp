#include "lr/build.hpp"

#include <algorithm>
#include <utility>

#include "support/marks.hpp"

namespace readback::lr {
namespace {

class MachineBuilder {
 public:
  MachineBuilder(const cfg::Grammar& grammar, Items items, cfg::FirstSets* first)
      : grammar_(grammar),
        cores_(grammar, items),
        first_(first),
        alone_(cores_.size()),
        predicted_(grammar.symbol_count()),
        members_(cores_.size()),
        lookaheads_(cores_.size()),
        symbols_(grammar.symbol_count()),
        moves_(grammar.symbol_count()) {}

  Machine run(const Budget& budget) && {
    const SetId nothing = first_ != nullptr ? pool().intern({first_->words().empty()}) : SetId();
    state_of({{cores_.of(cfg::kAcceptProduction), nothing}});
    while (machine_.state_count() < states_.size()) {
      add_transitions(states_[machine_.add_state()]);
      budget.check_states(states_.size());
      budget.check_work(work_, "items");
    }
    machine_.kernels.resize(states_.size());
    for (const std::uint32_t number : indices(by_kernel_)) {
      for (const auto& entry : kernels_[number]) {
        const Cores::Core& core = cores_[entry.first];
        machine_.kernels[by_kernel_[number]].push_back({core.production, core.dot, {}});
      }
    }
    machine_.items = std::move(states_).release();
    return std::move(machine_);
  }

 private:
  using Kernel = std::vector<std::pair<CoreId, SetId>>;  // ascending, each core once

  struct Prediction {
    bool made = false;
    bool pending = false;
    BitSet lookahead;
  };

  SetPool& pool() { return machine_.item_lookaheads; }

  void add_transitions(const std::vector<Item>& items) {
    for (const Item& item : items) {
      const Cores::Core& core = cores_[cores_.of(item.production, item.dot)];
      if (!core.next.exists()) continue;
      symbols_.insert(core.next);
      moves_[core.next].emplace_back(core.after, item.lookahead);
    }
    symbols_.drain([&](std::uint32_t symbol) {
      Kernel& kernel = moves_[symbol];
      if (kernel.size() > 1) std::sort(kernel.begin(), kernel.end());
      machine_.add_transition(Symbol(symbol), state_of(kernel));
      kernel.clear();
    });
  }

  /// A rest can be both in a kernel and in its closure, so only closures tell states apart.
  StateId state_of(const Kernel& kernel) {
    // Most transitions have a kernel of one item, and the same one again and again.
    const auto [core, lookahead] = kernel.front();
    const auto [last_lookahead, last_state] = alone_[core];
    if (kernel.size() == 1 && last_state.exists() && last_lookahead == lookahead) return last_state;

    const std::uint32_t number = kernels_.intern(kernel);
    if (number == by_kernel_.size()) by_kernel_.push_back(states_.intern(closure(kernel)));
    if (kernel.size() == 1) alone_[core] = {lookahead, by_kernel_[number]};
    return by_kernel_[number];
  }

  std::vector<Item> closure(const Kernel& kernel) {
    std::size_t count = kernel.size();
    for (const auto& [core, lookahead] : kernel) {
      add_item(core, lookahead);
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
    for (const Symbol symbol : made_) {
      BitSet lookahead = std::exchange(predicted_[symbol], {}).lookahead;
      const SetId set = first_ != nullptr ? intern(std::move(lookahead)) : SetId();
      for (const ProductionId id : grammar_.productions_of(symbol)) add_item(cores_.of(id), set);
      count += grammar_.productions_of(symbol).size();
    }
    made_.clear();
    work_ += count;

    std::vector<Item> items;
    items.reserve(count);
    members_.drain([&](std::uint32_t member) {
      const Cores::Core& core = cores_[CoreId(member)];
      items.emplace_back() = {core.production, core.dot, lookaheads_[member]};
    });
    return items;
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

  void add_item(CoreId core, SetId lookahead) {
    if (members_.insert(core)) {
      lookaheads_[core] = lookahead;
    } else if (lookaheads_[core] != lookahead) {
      BitSet both = pool()[lookahead];
      both.insert_all(pool()[lookaheads_[core]]);
      lookaheads_[core] = intern(std::move(both));
    }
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
  Interner<std::vector<Item>, StateId> states_;
  Interner<Kernel> kernels_;
  std::vector<StateId> by_kernel_;
  std::vector<std::pair<SetId, StateId>> alone_;  // by core: the last kernel of just that
  std::size_t work_ = 0;

  // The closure that is being made.
  std::vector<Prediction> predicted_;
  std::vector<Symbol> made_;
  std::vector<Symbol> pending_;
  Marks members_;
  std::vector<SetId> lookaheads_;  // by core

  // The transitions that are being made.
  Marks symbols_;
  std::vector<Kernel> moves_;  // by symbol
};

}  // namespace

Machine build_machine(const cfg::Grammar& grammar, Items items, cfg::FirstSets* first,
                      const Budget& budget) {
  return MachineBuilder(grammar, items, first).run(budget);
}

}  // namespace readback::lr

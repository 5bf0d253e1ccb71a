#include "lr/contexts.hpp"

#include <deque>
#include <utility>

#include "support/graph.hpp"

namespace readback::lr {
namespace {

/// DeRemer and Pennello's method without `lookback` (§8.3). What a transition *reads* is FIRST of
/// the rests behind it; it *includes* the context of a handle that it can end.
///
/// Handles of one nonterminal whose first symbols lead to the same states go the same ways from
/// there. So those are followed once, and include one *bundle* that unites the handles' contexts.
class Inclusion {
 public:
  Inclusion(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first)
      : grammar_(grammar),
        machine_(machine),
        first_(first),
        contexts_(grammar, machine, 1),
        includes_(contexts_.sets().size()),
        first_bundle_(size32(includes_)),
        leaving_(grammar.symbol_count()) {
    for (const cfg::Production& production : grammar.productions) {
      corners_.push_back(production.right.empty() ? Symbol() : production.right.front());
    }
  }

  Contexts run() && {
    for (const StateId state : machine_.states()) {
      for (const TransitionId id : machine_.transitions_from(state))
        leaving_[machine_[id].symbol] = id;
      for (const TransitionId id : machine_.transitions_from(state)) {
        if (!grammar_.is_token(machine_[id].symbol)) add_handle(id);
      }
    }
    contexts_.sets().resize(includes_.size());
    propagate(includes_, contexts_.sets());
    return std::move(contexts_);
  }

 private:
  void add_handle(TransitionId start) {
    const Symbol left = machine_[start].symbol;
    const std::uint32_t handle = contexts_.place_of(start);
    ways_.assign(1, left);
    for (const ProductionId id : grammar_.productions_of(left)) {
      if (!corners_[id].exists()) continue;
      const TransitionId on = leaving_[corners_[id]];
      if (!grammar_.is_token(corners_[id])) add_step(id, 0, on, handle);
      ways_.push_back(machine_[on].to);
    }
    if (ways_.size() == 1) return;
    const std::uint32_t bundle = first_bundle_ + bundles_.intern(ways_);
    if (bundle == includes_.size()) {
      includes_.emplace_back();
      follow_productions(grammar_, machine_, start,
                         [&](ProductionId id, auto index, TransitionId on) {
                           if (index > 0 && !grammar_.is_token(machine_[on].symbol))
                             add_step(id, index, on, bundle);
                         });
    }
    includes_[bundle].push_back(handle);
  }

  /// `on` is over the nonterminal at `index` of a production whose context is at `outer`.
  void add_step(ProductionId id, std::size_t index, TransitionId on, std::uint32_t outer) {
    if (index + 1 < grammar_.productions[id].right.size()) {
      const BitSet& rest = first_.of_rest(id, index + 1);
      contexts_[on].insert_all(rest);
      if (!rest.contains(first_.words().empty())) return;
      contexts_[on].erase(first_.words().empty());
    }
    includes_[contexts_.place_of(on)].push_back(outer);
  }

  const cfg::Grammar& grammar_;
  const Machine& machine_;
  cfg::FirstSets& first_;
  Contexts contexts_;
  Graph includes_;  // among the places of the contexts, and then the bundles
  std::uint32_t first_bundle_;
  std::vector<Symbol> corners_;        // each production's first symbol
  std::vector<TransitionId> leaving_;  // the state at hand, by symbol
  std::vector<std::uint32_t> ways_;    // a nonterminal, and where its productions lead first
  Interner<std::vector<std::uint32_t>> bundles_;
};

/// Passes what is new in each handle's context on to the transitions inside the handle, until there
/// is nothing new. With `tokens_only`, the contexts of nonterminals stay as they are.
void pass_inwards(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first,
                  bool tokens_only, const Budget& budget, Contexts& contexts) {
  std::vector<BitSet> fresh(machine.transitions().size());
  std::deque<TransitionId> pending;
  for (const TransitionId start : handle_starts(grammar, machine)) {
    fresh[start] = contexts[start];
    if (!fresh[start].empty()) pending.push_back(start);
  }
  std::size_t held = 0;
  for (; !pending.empty(); pending.pop_front()) {
    const BitSet outer = std::exchange(fresh[pending.front()], {});
    follow_productions(grammar, machine, pending.front(),
                       [&](ProductionId id, auto index, TransitionId on) {
                         const bool shifts = grammar.is_token(machine[on].symbol);
                         if (!shifts && tokens_only) return;
                         const BitSet& rest = first.of_rest(id, shifts ? index : index + 1);
                         const BitSet added = first.words().concatenate(rest, outer) - contexts[on];
                         if (added.empty()) return;
                         held -= contexts[on].words();
                         contexts[on].insert_all(added);
                         held += contexts[on].words();
                         if (shifts) return;
                         if (fresh[on].empty()) pending.push_back(on);
                         fresh[on].insert_all(added);
                       });
    budget.check_work(held / 4, "blocks of lookahead");
  }
}

}  // namespace

Contexts::Contexts(const cfg::Grammar& grammar, const Machine& machine, std::uint32_t k) {
  std::uint32_t count = grammar.token_count;
  places_.reserve(machine.transitions().size());
  for (const auto& [from, symbol, to] : machine.transitions()) {
    const bool is_alone = symbol == kEndOfInput || (k == 1 && grammar.is_token(symbol));
    places_.push_back(is_alone ? symbol : count++);
  }
  sets_.resize(count);
  for (const Symbol token : IdRange<Symbol>(0, grammar.token_count)) sets_[token].insert(token);
  (*this)[machine.find(kStartState, grammar.start())].insert(kEndOfInput);
}

Contexts merged_contexts(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first,
                         const Budget& budget) {
  if (first.words().k() == 1) return Inclusion(grammar, machine, first).run();
  Contexts contexts(grammar, machine, first.words().k());
  pass_inwards(grammar, machine, first, false, budget, contexts);
  return contexts;
}

Contexts simple_contexts(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first,
                         const Budget& budget) {
  Contexts contexts(grammar, machine, first.words().k());
  const std::vector<BitSet> follow = cfg::follow_sets(grammar, first);
  std::size_t held = 0;
  for (const TransitionId start : handle_starts(grammar, machine)) {
    contexts[start] = follow[machine[start].symbol];
    budget.check_work((held += contexts[start].words()) / 4, "blocks of lookahead");
  }
  if (first.words().k() > 1) pass_inwards(grammar, machine, first, true, budget, contexts);
  return contexts;
}

Contexts blind_contexts(const cfg::Grammar& grammar, const Machine& machine) {
  BitSet any;
  for (const Symbol token : IdRange<Symbol>(0, grammar.token_count)) any.insert(token);
  Contexts contexts(grammar, machine, 1);
  for (const TransitionId start : handle_starts(grammar, machine)) contexts[start] = any;
  return contexts;
}

}  // namespace readback::lr

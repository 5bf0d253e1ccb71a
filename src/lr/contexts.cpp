#include "lr/contexts.hpp"

#include <deque>
#include <utility>

#include "lr/inclusion.hpp"

namespace readback::lr {
namespace {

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
  if (first.words().k() == 1) return contexts_by_inclusion(grammar, machine, first);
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

#include "inspect/item_lookaheads.hpp"

namespace readback::inspect {

ItemLookaheads::ItemLookaheads(const Subject& subject)
    : grammar_(subject.grammar),
      parser_(*subject.analysis.parser),
      words_(parser_.words),
      cores_(grammar_, has_rests(subject) ? lr::Items::rests : lr::Items::whole) {
  const lr::Machine& machine = parser_.machine;
  if (parser_.k == 0 || machine.items.front().front().lookahead.exists()) return;

  if (subject.settings.construction.method != lr::Method::lalr) {
    for (const lr::Action& action : lr::all_actions(grammar_, parser_.actions)) {
      if (action.is_shift()) continue;
      carry(action.start, action.production, parser_.actions.sets[action.lookahead]);
    }
    return;
  }
  // LALR's actions have the lookahead of a handle's end, which is more than its earlier items'.
  cfg::FirstSets first(grammar_, words_);
  const lr::Contexts contexts =
      lr::merged_contexts(grammar_, machine, first, subject.settings.budget);
  for (const lr::TransitionId start : lr::handle_starts(grammar_, machine)) {
    for (const cfg::ProductionId production : grammar_.productions_of(machine[start].symbol)) {
      carry(machine[start].from, production, contexts[start]);
    }
  }
}

BitSet ItemLookaheads::of(lr::StateId state, const lr::Item& item) {
  if (item.lookahead.exists()) {
    return parser_.machine.item_lookaheads[item.lookahead] - BitSet{words_.empty()};
  }
  return carried_[{state, cores_.of(item.production, item.dot)}];
}

void ItemLookaheads::carry(lr::StateId state, cfg::ProductionId production,
                           const BitSet& lookahead) {
  for (lr::CoreId core = cores_.of(production);; core = cores_[core].after) {
    carried_[{state, core}].insert_all(lookahead);
    if (!cores_[core].next.exists()) return;
    state = parser_.machine.go(state, cores_[core].next);
  }
}

}  // namespace readback::inspect

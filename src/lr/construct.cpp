#include "lr/construct.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "lr/build.hpp"
#include "lr/exact.hpp"
#include "lr/omission.hpp"
#include "text/report.hpp"

namespace readback::lr {
namespace {

/// Merging rests merges lookahead that was found after the merge, and a minimal machine is to have
/// the canonical parser's conflicts. So it starts from the reduced machine only where that is
/// exact.
Items items_for(const Construction& construction) {
  if (construction.machine == MachineKind::reduced) return Items::rests;
  const bool exact = (construction.method == Method::lr || construction.k == 0) &&
                     construction.determined != Determined::rules;
  return construction.machine == MachineKind::minimal && exact ? Items::rests : Items::whole;
}

Parser textbook_parser(const grammar::Grammar& author, const cfg::Grammar& grammar,
                       const Construction& construction, const Referee& referee,
                       const Budget& budget) {
  const auto [method, k, kind, determined] = construction;
  Parser parser{method, k,  cfg::Words(grammar.token_count, std::max(k, 1U), budget.max_states),
                {},     {}, {}};
  cfg::FirstSets first(grammar, parser.words);
  Machine& machine = parser.machine;
  machine = build_machine(grammar, items_for(construction),
                          method == Method::lr && k > 0 ? &first : nullptr, budget);
  const Contexts contexts = k == 0 ? blind_contexts(grammar, machine)
                            : method == Method::slr
                                ? simple_contexts(grammar, machine, first, budget)
                                : merged_contexts(grammar, machine, first, budget);
  parser.actions = read_actions(grammar, machine, contexts);
  if (method == Method::lalr) {
    unfold(grammar, parser.actions);
    unite_at_handle_ends(grammar, machine, parser.actions);
  }
  if (author.settles_like_yacc() && author.omitted_at_end().exists() && k == 1)
    reduce_before_token_zero(author.omitted_at_end(), parser.actions);
  find_continuations(grammar, machine, referee.rules_of_interest(), parser.actions);
  if (kind == MachineKind::minimal) minimise(grammar, determined, machine, parser.actions);
  parser.decisions = decide(grammar, machine, parser.actions, parser.words, referee);
  return parser;
}

}  // namespace

std::string Parser::class_name() const {
  const char* const name = k == 0                    ? "LR"
                           : method == Method::slr   ? "SLR"
                           : method == Method::lalr  ? "LALR"
                           : method == Method::ilalr ? "ILALR"
                                                     : "LR";
  return fmt::format("{}({})", name, k);
}

Parser construct(const grammar::Grammar& author, const cfg::Grammar& grammar,
                 const Construction& construction, const Budget& budget) {
  const bool is_automatic = construction.method == Method::automatic && construction.k > 0;
  const auto as_in_yacc = [&] {
    const bool is_canonical = construction.machine == MachineKind::canonical;
    return construct(author, grammar,
                     {Method::lalr, 1, is_canonical ? MachineKind::canonical : MachineKind::minimal,
                      construction.determined},
                     budget);
  };
  if (is_automatic && author.settling == grammar::Settling::like_yacc) return as_in_yacc();
  if (author.omission && !is_automatic && construction.k > 1) {
    text::fail(author.omission->span, "directive",
               "with %omit, only --method auto looks more than one token ahead");
  }
  const Referee referee(author, grammar);
  Parser parser = is_automatic ? exact_parser(author, grammar, construction, referee, budget)
                               : textbook_parser(author, grammar, construction, referee, budget);
  if (is_automatic && author.settling == grammar::Settling::lalr_first &&
      parser.method != Method::lalr &&
      (author.allows_conflicts || !parser.decisions.has_conflicts())) {
    if (Parser lalr = as_in_yacc(); author.allows_conflicts || !lalr.decisions.has_conflicts())
      return lalr;
  }
  if (author.omission) allow_omission(grammar, parser.machine, *author.omission, parser.decisions);
  return parser;
}

ActionCounts count_actions(const Parser& parser) {
  ActionCounts counts;
  for (const Action& action : parser.actions.listed) {
    const BitSet& lookahead = parser.actions.sets[action.lookahead];
    if (action.is_shift()) {
      counts.shift += lookahead.size() - (lookahead.contains(kEndOfInput) ? 1 : 0);
    } else {
      counts.reduce += parser.k == 0 ? 1 : lookahead.size();
    }
  }
  for (const FoldedActions& folded : parser.actions.folded) {
    counts.reduce +=
        folded.count * (parser.k == 0 ? 1 : parser.actions.sets[folded.lookahead].size());
  }
  return counts;
}

}  // namespace readback::lr

#include "tables/predictions.hpp"

#include <algorithm>

namespace readback::tables {
namespace {

Step prediction_step(const cfg::Grammar& grammar, const ll::Table& table, Symbol symbol) {
  using runtime::detail::kFirstProduction;
  // A state with one way on is the middle of a sequence. Leaving the error to the next symbol
  // lets recovery drop that alone, as it would in a plain rule.
  const std::vector<cfg::ProductionId>& productions = grammar.productions_of(symbol);
  if (!grammar.is_visible(symbol) && productions.size() == 1) {
    return {Op::test_token, 0, kFirstProduction + productions.front(), {}};
  }
  Step step{Op::test_token, 0, runtime::detail::kBlank, {}};
  for (const ll::Entry& entry : table.rows[symbol]) {
    step.row.emplace_back(entry.token, kFirstProduction + entry.winner);
  }
  for (const std::uint32_t token : table.follow[symbol]) {
    if (table.find(symbol, Symbol(token)) == nullptr) {
      step.row.emplace_back(token, runtime::detail::kSynchronise);
    }
  }
  std::ranges::sort(step.row);
  return step;
}

}  // namespace

Program assemble(const cfg::Grammar& grammar, const ll::Table& table) {
  Program program;
  program.symbol_count = grammar.visible_count;
  for (const Symbol symbol : IdRange<Symbol>(grammar.token_count, grammar.symbol_count())) {
    program.steps.push_back(prediction_step(grammar, table, symbol));
  }
  return program;
}

RightSides::RightSides(const cfg::Grammar& grammar, const Labels& labels,
                       const std::optional<grammar::Omission>& omission) {
  for (const Symbol state : IdRange<Symbol>(grammar.visible_count, grammar.symbol_count())) {
    rules_of_states_.push_back(grammar.origin(state));
  }
  for (const cfg::ProductionId id : indices<cfg::ProductionId>(grammar.productions)) {
    const std::vector<Symbol>& right = grammar.productions[id].right;
    for (std::size_t index = right.size(); index-- > 0;) {
      const Symbol symbol = right[index];
      goals_.push_back({symbol, grammar.is_visible(symbol) ? labels.of(grammar, id, index) : 0});
    }
    bounds_.push_back(size32(goals_));
  }
  if (omission) {
    for (const std::uint32_t closer : omission->before) closers_.push_back(closer);
  }
  productions_ = {grammar.token_count,
                  grammar.visible_count,
                  grammar.start(),
                  rules_of_states_,
                  bounds_,
                  goals_,
                  omission ? omission->token : Symbol(0),
                  closers_};
}

}  // namespace readback::tables

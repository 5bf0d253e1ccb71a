#include "tables/stack_entries.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "support/sorted.hpp"

namespace readback::tables {

std::vector<StackEntry> stack_entries(const cfg::Grammar& grammar, const lr::Parser& parser,
                                      const Labels& labels,
                                      const std::vector<std::uint32_t>& numbers) {
  std::map<std::pair<std::uint32_t, std::uint32_t>, std::vector<std::uint32_t>> found{{{0, 0}, {}}};
  const auto add_label = [&](std::uint32_t state, cfg::ProductionId production, std::size_t index) {
    auto& known = found[{numbers[state], grammar.productions[production].right[index]}];
    const std::uint32_t label = labels.of(grammar, production, index);
    if (!contains(known, label)) known.push_back(label);
  };

  std::vector<Symbol> last_entered_by(parser.machine.state_count());
  for (const auto& [from, symbol, to] : parser.machine.transitions()) {
    if (is_stacked(grammar, symbol)) {
      if (std::exchange(last_entered_by[to], symbol) != symbol) found[{numbers[to], symbol}];
    } else if (const cfg::ProductionId forced = parser.decisions.forced[symbol];
               forced.exists() && !grammar.productions[forced].positions.empty()) {
      add_label(from, forced, 0);
    }
  }
  for (const auto& [pattern, choices] : parser.decisions.situations) {
    for (const lr::Choice& choice : choices) {
      if (choice.kind != lr::Choice::Kind::reduce) continue;
      const cfg::Production& production = grammar.productions[choice.production];
      for (const std::uint32_t index : indices(production.positions)) {
        add_label(pattern[2 * (production.right.size() - 1 - index)], choice.production, index);
      }
    }
  }

  std::vector<StackEntry> entries;
  entries.reserve(found.size());
  for (auto& [key, known] : found) {
    std::ranges::sort(known);
    entries.push_back({key.first, Symbol(key.second), std::move(known)});
  }
  return entries;
}

}  // namespace readback::tables

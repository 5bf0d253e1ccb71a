// The predictive table.
#include <fmt/format.h>

#include <map>

#include "inspect/views.hpp"
#include "ll/table.hpp"

namespace readback::inspect {

View predictive_view(Subject& subject) {
  const cfg::Grammar& grammar = subject.grammar;
  const ll::Table predicted = ll::predict(subject.author, grammar, subject.settings.budget);

  Table table("rows", {"symbol"});
  std::map<Symbol, std::uint32_t> columns;
  for (std::uint32_t turn = 1; turn <= grammar.token_count; ++turn) {
    const Symbol token(turn % grammar.token_count);  // the end of the input last
    columns[token] = table.add_column(subject.names.symbol(token), "predict");
  }
  BitSet productions;
  for (const Symbol symbol : IdRange<Symbol>(grammar.token_count, grammar.symbol_count() - 1)) {
    if (!subject.shows(symbol)) continue;
    for (const cfg::ProductionId id : grammar.productions_of(symbol)) productions.insert(id);
    Table::Row& row = table.add_row({subject.names.symbol(symbol)});
    for (const ll::Entry& entry : predicted.rows[symbol]) {
      std::vector<Fact> numbers;
      for (const cfg::ProductionId id : entry.productions) {
        if (entry.is_conflict() || id == entry.winner) numbers.push_back(number_fact(id));
      }
      subject.names.count(numbers.size());
      row[columns.at(entry.token)] = list_fact(std::move(numbers), "/");
    }
  }

  const std::size_t entries = predicted.entry_count();
  const bool deterministic =
      !predicted.has_conflicts() && subject.analysis.verdict == library::Verdict::sound;
  View view{{fmt::format("LL(1): {} {}{}", entries, entries == 1 ? "entry" : "entries",
                         deterministic ? "" : "; not deterministic"),
             {{"method", "LL(1)"}, {"entries", entries}, {"deterministic", deterministic}}},
            {},
            {}};
  view.tables.push_back(production_table(subject, productions));
  view.tables.push_back(std::move(table));
  return view;
}

}  // namespace readback::inspect

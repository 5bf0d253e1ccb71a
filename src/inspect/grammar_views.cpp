// The views of right parts and of the representation.
#include <fmt/format.h>

#include "cfg/first_follow.hpp"
#include "inspect/views.hpp"

namespace readback::inspect {
namespace {

Diagram right_part_diagram(Subject& subject, Symbol symbol) {
  const grammar::Rule& rule = subject.author.rule(symbol);
  const cfg::RightParts how = subject.analysis.right_parts;
  const cfg::RightPart part = cfg::right_part(subject.author, symbol, how);
  const regular::Automaton& automaton = part.automaton;
  regular::Automaton as_written = automaton;
  for (regular::Move& move : as_written.moves) {
    if (!move.is_epsilon()) move.position = part.origins[move.position];
  }
  const std::vector<std::string> states = state_names(rule, how, as_written);

  Diagram diagram{subject.names.symbol(symbol), std::vector<Diagram::State>(automaton.state_count)};
  for (const regular::State state : indices(diagram.states)) {
    diagram.states[state].name = word_fact(rule.name + "." + states[state]);
  }
  diagram.states.front().start = true;
  for (const regular::State state : automaton.finals) diagram.states[state].final = true;
  for (const regular::Move& move : automaton.moves) {
    const Fact read = move.is_epsilon()
                          ? Fact{"ε", {}}
                          : subject.names.symbol(Symbol(automaton.letters[move.position].least()));
    diagram.states[move.from].moves.push_back(
        {{read.text, {{"symbol", read.data}}}, diagram.states[move.to].name});
  }
  return diagram;
}

Fact role_fact(cfg::Role role) {
  switch (role) {
    case cfg::Role::red: return word_fact("red");
    case cfg::Role::rb: return word_fact("rb");
    case cfg::Role::uce: return word_fact("uce");
    default: return {};
  }
}

}  // namespace

View automata_view(Subject& subject) {
  View view;
  for (const Symbol rule : subject.author.rule_symbols()) {
    if (subject.shows(rule)) view.diagrams.push_back(right_part_diagram(subject, rule));
  }
  return view;
}

Table production_table(Subject& subject, const BitSet& wanted) {
  const bool has_roles = subject.analysis.right_parts != cfg::RightParts::plain;
  Table table("productions", {"number", "left", "right"});
  if (has_roles) table.add_column(word_fact("role"), "");
  for (const std::uint32_t id : wanted) {
    const cfg::Production& production = subject.grammar.productions[id];
    Fact right = subject.names.symbols(production.right);
    right.text.insert(0, "→ ");
    Table::Row& row =
        table.add_row({number_fact(id), subject.names.symbol(production.left), std::move(right)});
    if (has_roles && id != cfg::kAcceptProduction) {
      row[3] = role_fact(subject.grammar.role(cfg::ProductionId(id)));
    }
  }
  return table;
}

View subgrammars_view(Subject& subject) {
  BitSet wanted;
  for (const std::uint32_t id : indices(subject.grammar.productions)) {
    if (subject.shows(subject.grammar.productions[id].left)) wanted.insert(id);
  }
  View view;
  view.tables.push_back(production_table(subject, wanted));
  return view;
}

View sets_view(Subject& subject, std::uint32_t k) {
  const cfg::Grammar& grammar = subject.grammar;
  cfg::Words words(grammar.token_count, k);
  cfg::FirstSets first_sets(grammar, words);
  const std::vector<BitSet> follow_sets = cfg::follow_sets(grammar, first_sets);

  // A rule that precedence has split has the sets of all its variants.
  std::vector<BitSet> first(subject.author.symbol_count());
  std::vector<BitSet> follow(first.size());
  for (const Symbol symbol : IdRange<Symbol>(grammar.token_count, grammar.visible_count)) {
    first[grammar.origin(symbol)].insert_all(first_sets.of(symbol));
    follow[grammar.origin(symbol)].insert_all(follow_sets[symbol]);
  }

  View view{{fmt::format("FIRST and FOLLOW for k = {}", k), {{"k", k}}}, {}, {}};
  Table& table = view.tables.emplace_back(Table("sets", {"rule", "nullable", "first", "follow"}));
  for (const Symbol rule : subject.author.rule_symbols()) {
    if (!subject.shows(rule)) continue;
    const bool nullable = first[rule].contains(words.empty());
    table.add_row({subject.names.symbol(rule),
                   {nullable ? "yes" : "no", nullable},
                   subject.names.word_set(words, first[rule]),
                   subject.names.word_set(words, follow[rule])});
  }
  return view;
}

}  // namespace readback::inspect

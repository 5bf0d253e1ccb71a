// ACTION and GOTO, and the size of what they are packed into.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <map>
#include <set>
#include <span>

#include "inspect/conditions.hpp"
#include "inspect/views.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"
#include "tables/packing.hpp"

namespace readback::inspect {
namespace {

/// One entry of ACTION, or several that are in conflict: "s4", "r2", "i3", "acc" or "err".
using Outcome = std::vector<std::string>;

class TableWriter {
 public:
  explicit TableWriter(Subject& subject)
      : subject_(subject),
        parser_(*subject.analysis.parser),
        machine_(parser_.machine),
        spelled_out_(
            lr::spelled_out(subject.grammar, machine_, parser_.actions, parser_.decisions)),
        shown_(shown_states(subject)),
        entrances_(machine_.state_count()) {
    for (const lr::Transition& transition : machine_.transitions()) ++entrances_[transition.to];
    decisions_.caption = "Where the top state does not decide, the first stack that fits does:";
  }

  View run() && {
    add_columns();
    const std::vector<lr::Situation>& situations = spelled_out_.situations;
    auto next = situations.begin();
    for (const lr::StateId state : machine_.states()) {
      const auto first = next;
      while (next != situations.end() && next->pattern.front() == state) ++next;
      if (shown_[state]) add_row(state, {first, next});
    }
    for (const std::uint32_t id : indices(subject_.grammar.productions)) {
      if (subject_.shows(subject_.grammar.productions[id].left)) productions_.insert(id);
    }
    View view{parser_heading(subject_), {}, {}};
    view.tables.push_back(production_table(subject_, productions_));
    view.tables.push_back(std::move(table_));
    view.tables.push_back(std::move(decisions_));
    return view;
  }

 private:
  void add_columns() {
    BitSet words;
    for (const lr::Situation& situation : spelled_out_.situations) {
      for (const lr::Choice& choice : situation.choices) {
        words.insert_all(spelled_out_.sets[choice.lookahead]);
      }
    }
    for (const cfg::Word word : in_reading_order(parser_.words, words)) {
      action_columns_[word] = table_.add_column(subject_.names.word(parser_.words, word), "action");
    }
    for (const auto& [from, symbol, to] : machine_.transitions()) {
      if (shown_[from] && !subject_.grammar.is_token(symbol)) goto_columns_[symbol] = 0;
    }
    for (auto& [symbol, column] : goto_columns_) {
      column = table_.add_column(subject_.names.symbol(symbol), "goto");
    }
  }

  void add_row(lr::StateId state, std::span<const lr::Situation> situations) {
    std::map<cfg::Word, std::vector<Condition>> cells;
    BitSet words;
    for (const lr::Situation& situation : situations) {
      std::map<cfg::Word, Outcome> outcomes;
      for (const lr::Choice& choice : situation.choices) {
        for (const cfg::Word word : spelled_out_.sets[choice.lookahead]) {
          outcomes[word].push_back(entry(state, choice, word));
        }
      }
      subject_.names.count(outcomes.size());
      for (auto& [word, outcome] : outcomes) {
        words.insert(word);
        cells[word].push_back({situation.pattern, outcomes_.intern(std::move(outcome))});
      }
    }
    Table::Row& row = table_.add_row({number_fact(state)});
    for (const cfg::Word word : in_reading_order(parser_.words, words)) {
      // Where only some stacks need a longer word, the others go by its start.
      std::vector<Condition> conditions;
      for (std::uint32_t length = 1; length <= parser_.words.length(word); ++length) {
        const auto found = cells.find(parser_.words.prefix(word, length));
        if (found != cells.end()) append(conditions, found->second);
      }

      row[action_columns_.at(word)] = cell(shortened(conditions, entrances_));
    }
    for (const lr::TransitionId id : machine_.transitions_from(state)) {
      if (subject_.grammar.is_token(machine_[id].symbol)) continue;
      subject_.names.count(1);
      row[goto_columns_.at(machine_[id].symbol)] = number_fact(machine_[id].to);
    }
  }

  std::string entry(lr::StateId state, const lr::Choice& choice, cfg::Word word) {
    if (choice.kind == lr::Choice::Kind::error) return "err";
    if (choice.kind == lr::Choice::Kind::reduce) {
      productions_.insert(choice.production);
      return fmt::format("r{}", std::uint32_t{choice.production});
    }
    if (choice.kind == lr::Choice::Kind::insert) {
      return fmt::format("i{}", std::uint32_t{machine_.go(state, spelled_out_.inserted)});
    }
    const Symbol token = parser_.words.at(word, 0);
    if (token == kEndOfInput) return "acc";
    return fmt::format("s{}", std::uint32_t{machine_.go(state, token)});
  }

  Fact outcome_fact(std::uint32_t outcome) const {
    return {fmt::format("{}", fmt::join(outcomes_[outcome], "/")), outcomes_[outcome]};
  }

  /// An outcome, or the name of a decision with the conflicts in it.
  Fact cell(const std::vector<Condition>& conditions) {
    if (conditions.front().pattern.size() == 1) return outcome_fact(conditions.front().outcome);
    const std::uint32_t known = decided_.size();
    const std::uint32_t index = decided_.intern(conditions);
    const std::string name = fmt::format("d{}", index + 1);
    std::set<std::string> conflicts;
    for (const auto& [pattern, outcome] : conditions) {
      if (outcomes_[outcome].size() > 1) conflicts.insert(outcome_fact(outcome).text);
      if (index == known)
        decisions_.add_row({word_fact(name), stack(pattern), outcome_fact(outcome)});
    }
    return {conflicts.empty() ? name : fmt::format("{}({})", name, fmt::join(conflicts, ",")),
            Json::array({name})};
  }

  /// With the top on the right.
  Fact stack(const lr::Pattern& pattern) {
    std::vector<Fact> entries;
    for (std::size_t i = pattern.size(); i-- > 0;) {
      entries.push_back(i % 2 == 0 ? number_fact(pattern[i])
                                   : subject_.names.symbol(Symbol(pattern[i])));
    }
    Fact fact = list_fact(std::move(entries), " ");
    fact.text.insert(0, "… ");
    return fact;
  }

  Subject& subject_;
  const lr::Parser& parser_;
  const lr::Machine& machine_;
  lr::Decisions spelled_out_;
  std::vector<bool> shown_;
  std::vector<std::uint32_t> entrances_;
  Table table_{"states", {"state"}};
  Table decisions_{"decisions", {"decision", "stack", "action"}};
  std::map<cfg::Word, std::uint32_t> action_columns_;
  std::map<Symbol, std::uint32_t> goto_columns_;
  Interner<Outcome> outcomes_;
  Interner<std::vector<Condition>> decided_;
  BitSet productions_;
};

}  // namespace

View tables_view(Subject& subject) { return TableWriter(subject).run(); }

View sizes_view(Subject& subject) {
  const lr::Parser& parser = *subject.analysis.parser;
  const lr::ActionCounts counts = lr::count_actions(parser);
  Table table("sizes", {"states", "transitions", "shift", "reduce"});
  const std::uint32_t displacement = table.add_column(word_fact("displacement"), "bytes");
  const std::uint32_t row_column = table.add_column(word_fact("row-column"), "bytes");
  Table::Row& row = table.add_row({number_fact(parser.machine.state_count()),
                                   number_fact(parser.machine.transitions().size()),
                                   number_fact(counts.shift), number_fact(counts.reduce)});
  if (subject.analysis.verdict == library::Verdict::sound) {
    const tables::Labels labels(subject.author, subject.grammar, subject.analysis.right_parts);
    const tables::Program program = tables::assemble(subject.grammar, parser, labels);
    row[displacement] = number_fact(tables::pack(program, tables::Packing::displacement).bytes());
    row[row_column] = number_fact(tables::pack(program, tables::Packing::row_column).bytes());
  }
  return {parser_heading(subject), {std::move(table)}, {}};
}

}  // namespace readback::inspect

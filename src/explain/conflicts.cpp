#include "explain/conflicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::explain {
namespace {

class ConflictReporter {
 public:
  ConflictReporter(const grammar::Grammar& author, const cfg::Grammar& grammar,
                   const lr::Parser& parser)
      : author_(author),
        grammar_(grammar),
        parser_(parser),
        paths_(lr::shortest_paths(grammar, parser.machine)) {
    for (const lr::TransitionId start : lr::handle_starts(grammar, parser.machine)) {
      lr::follow_productions(grammar, parser.machine, start, [&](auto id, auto index, auto on) {
        if (grammar.is_token(parser.machine[on].symbol)) readers_.try_emplace(on, id, index);
      });
    }
  }

  Diagnostic report(const lr::Contest& contest, const std::vector<lr::Action>& rivals,
                    const BitSet& lookahead) const {
    std::vector<std::string> words;
    for (const cfg::Word word : lookahead)
      words.push_back(author_.spelling(parser_.words.tokens(word)));
    const Symbol token = parser_.words.at(*contest.lookahead.begin(), 0);
    std::vector<Note> notes{text::note(prefix(contest.pattern))};
    for (const lr::Action& action : rivals) notes.push_back(describe(action, token));

    const std::string_view kind = lr::conflict_kind(grammar_, rivals);
    Diagnostic diagnostic =
        text::error({}, "conflict",
                    fmt::format("{} conflict in {} before {}", kind,
                                author_.name(grammar_.rule_of(rivals.back().production)),
                                text::listed(words, "or")),
                    notes);
    diagnostic.place = notes.back().place;
    diagnostic.finding = Finding{std::string(kind), {}, {}};
    return diagnostic;
  }

 private:
  std::string prefix(const lr::Pattern& pattern) const {
    std::vector<Symbol> symbols;
    for (std::size_t i = 1; i < pattern.size(); i += 2) {
      if (grammar_.is_visible(Symbol(pattern[i])))
        symbols.push_back(grammar_.origin(Symbol(pattern[i])));
    }
    for (auto last = paths_[pattern.back()]; last.exists();
         last = paths_[parser_.machine[last].from]) {
      symbols.push_back(grammar_.origin(parser_.machine[last].symbol));
    }
    std::ranges::reverse(symbols);
    return symbols.empty() ? "at the start of the input" : "after " + author_.spelling(symbols);
  }

  Note at(cfg::ProductionId production, regular::Position position,
          std::string_view message) const {
    const grammar::Rule& rule = author_.rule(grammar_.rule_of(production));
    return text::note(position == kNone ? rule.span : rule.occurrences()[position].span,
                      fmt::format(fmt::runtime(message), rule.name));
  }

  Note describe(const lr::Action& action, Symbol token) const {
    if (action.is_shift()) {
      const auto reader = readers_.find(parser_.machine.find(action.start, token));
      if (reader == readers_.end()) return text::note("the input could end");
      const auto [production, index] = reader->second;
      return at(production, grammar_.productions[production].positions[index],
                "{} could go on here");
    }
    const cfg::Production& production = grammar_.productions[action.production];
    const regular::Position last = production.positions.empty()
                                       ? grammar_.nonterminal(production.left).after
                                       : production.positions.back();
    switch (grammar_.role(action.production)) {
      case cfg::Role::uce: return at(action.production, kNone, "{} could start after that");
      case cfg::Role::rb: return at(action.production, last, "{} could reach back to this");
      default: return at(action.production, last, "{} could end here");
    }
  }

  const grammar::Grammar& author_;
  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  std::vector<lr::TransitionId> paths_;
  std::map<lr::TransitionId, std::pair<cfg::ProductionId, std::uint32_t>> readers_;
};

}  // namespace

void report_conflicts(const Subject& subject, const lr::Construction&, const lr::Parser& parser,
                      const BitSet& ambiguous_rules, text::Diagnostics& diagnostics) {
  if (!parser.decisions.has_conflicts()) return;
  const cfg::Grammar& grammar = subject.grammar;
  struct Cause {
    const lr::Contest* first;
    std::vector<lr::Action> rivals;
    BitSet lookahead;
  };
  std::map<std::vector<cfg::ProductionId>, Cause> causes;
  for (const lr::Contest& contest : parser.decisions.contests) {
    if (!contest.settlement.is_conflict()) continue;
    std::vector<lr::Action> rivals;
    std::vector<cfg::ProductionId> productions;
    for (const std::uint32_t index : contest.settlement.winners) {
      rivals.push_back(contest.rivals[index]);
      productions.push_back(rivals.back().production);
    }
    if (std::ranges::all_of(productions, [&](cfg::ProductionId id) {
          return id.exists() && ambiguous_rules.contains(grammar.rule_of(id));
        })) {
      continue;
    }
    causes.try_emplace(productions, Cause{&contest, rivals, {}})
        .first->second.lookahead.insert_all(contest.lookahead);
  }
  const ConflictReporter reporter(subject.author, grammar, parser);
  for (const auto& entry : causes) {
    diagnostics.push_back(
        reporter.report(*entry.second.first, entry.second.rivals, entry.second.lookahead));
  }
}

}  // namespace readback::explain

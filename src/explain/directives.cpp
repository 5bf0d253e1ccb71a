#include "explain/directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "explain/causes.hpp"
#include "explain/losses.hpp"
#include "explain/lost_rules.hpp"
#include "explain/marks.hpp"
#include "explain/predictive.hpp"
#include "explain/rivalry.hpp"
#include "explain/wording.hpp"
#include "grammar/idle_directives.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::explain {
namespace {

/// A yacc file is read as it stands, and its author expects no word about its precedence.
BitSet levels_from_yacc(const grammar::Grammar& author) {
  BitSet levels;
  for (const std::uint32_t index : indices(author.levels)) {
    if (author.levels[index].is_yaccs) levels.insert(index);
  }
  return levels;
}

bool has_directives(const grammar::Grammar& author) {
  return author.levels.size() > levels_from_yacc(author).size() || !author.preferences.empty() ||
         !author.first_wins.empty() || !author.picks.empty();
}

/// The directives that settle some contest, apart from the precedence of a yacc file.
Directives with_a_say(const grammar::Grammar& author, const lr::Parser& parser) {
  Directives used;
  for (const lr::Contest& contest : parser.decisions.contests) {
    used.levels.insert_all(contest.settlement.levels);
    used.preferences.insert_all(contest.settlement.preferences);
  }
  used.levels = used.levels - levels_from_yacc(author);
  return used;
}

/// There is a `rivalry` where conflicts are left, so that GLR picks among readings while it parses.
void warn_of_unused(const Subject& subject, Directives used, const std::optional<Rivalry>& rivalry,
                    text::Diagnostics& diagnostics) {
  const grammar::Grammar& author = subject.author;
  used.levels.insert_all(levels_from_yacc(author));
  std::vector<text::Span> spans;
  for (const std::uint32_t index : indices(author.levels)) {
    if (!used.levels.contains(index)) spans.push_back(author.levels[index].span);
  }
  for (const std::uint32_t index : indices(author.preferences)) {
    const grammar::Preference& preference = author.preferences[index];
    if (used.preferences.contains(index)) continue;
    if (rivalry && !preference.loser.exists() && rivalry->may_vary_in_length(preference.winner))
      continue;
    spans.push_back(preference.span);
  }
  for (const text::Span span : spans) {
    diagnostics.push_back(
        text::warning(span, "unused-directive", "this directive settles no conflict"));
    if (span != spans.front()) continue;
    if (const auto idle = idle_recursion_note(subject)) diagnostics.back().notes.push_back(*idle);
  }
  for (const auto& [rule, span] : author.first_wins) {
    if (rivalry && rivalry->may_part_in(rule)) continue;
    diagnostics.push_back(text::warning(
        span, "unused-directive",
        fmt::format("%first settles no conflict here: no two readings differ in the children of {}",
                    author.spelling(rule))));
  }
  for (const auto& [symbol, span] : author.picks) {
    if (rivalry && rivalry->may_be_picked(symbol)) continue;
    diagnostics.push_back(text::warning(
        span, "unused-directive",
        fmt::format("%pick settles no conflict here: no two readings differ in a child {}",
                    author.spelling(symbol))));
  }
}

/// Of the tokens after `before` in a directive that settles something, those for which it does not.
void warn_of_unused_tokens(const Subject& subject, const lr::Parser& parser,
                           text::Diagnostics& diagnostics) {
  const std::vector<grammar::Preference>& preferences = subject.author.preferences;
  std::vector<BitSet> used(preferences.size());
  for (const lr::Contest& contest : parser.decisions.contests) {
    for (const std::uint32_t index : contest.settlement.preferences)
      used[index].insert_all(next_tokens(parser, contest));
  }
  for (const std::uint32_t index : indices(preferences)) {
    const BitSet idle = preferences[index].before - used[index];
    if (used[index].empty() || idle.empty()) continue;
    diagnostics.push_back(text::warning(preferences[index].span, "unused-directive",
                                        "this directive settles no conflict before " +
                                            subject.author.spelling(Symbol(*idle.begin()))));
  }
}

/// Of the `%prec` marks whose levels settle something, those that take part in no contest
/// themselves.
void warn_of_unused_marks(const Subject& subject, const lr::Parser& parser, const BitSet& levels,
                          text::Diagnostics& diagnostics) {
  std::set<std::pair<Symbol, grammar::Level>> contested;
  for (const lr::Contest& contest : parser.decisions.contests) {
    if (std::ranges::none_of(contest.rivals, &lr::Action::is_shift)) continue;
    for (const lr::Action& rival : contest.rivals) {
      if (rival.is_shift()) continue;
      contested.emplace(subject.grammar.rule_of(rival.production),
                        subject.grammar.productions[rival.production].level);
    }
  }
  for (const Symbol symbol : subject.author.rule_symbols()) {
    const grammar::Rule& rule = subject.author.rule(symbol);
    if (rule.is_yaccs || cfg::is_flat(rule, subject.right_parts)) continue;
    for (const grammar::PrecedenceMark& mark : rule.marks) {
      const grammar::Level level = mark.level.value_or(grammar::Level());
      if (!level.exists() || !levels.contains(level) || contested.contains({symbol, level}))
        continue;
      diagnostics.push_back(
          text::warning(mark.span, "unused-directive", "this %prec settles no conflict"));
    }
  }
}

void warn_of_flat_marks(const Subject& subject, text::Diagnostics& diagnostics) {
  for (const grammar::Rule& rule : subject.author.rules) {
    if (rule.marks.empty() || !cfg::is_flat(rule, subject.right_parts)) continue;
    for (const grammar::PrecedenceMark& mark : marks_to_write(subject.author, rule)) {
      if (!mark.level || !mark.level->exists()) continue;
      diagnostics.push_back(grammar::no_effect(
          mark.span,
          text::visible(rule.name) + " is flat, so the tokens of a handle give its level"));
    }
  }
}

/// The notes point to the directives that decide against an action of the rules.
Diagnostic lost_rules_warning(const Workshop& workshop, const BitSet& rules) {
  const grammar::Grammar& author = workshop.subject.author;
  Directives against;
  for (const lr::Contest& contest : workshop.parser.decisions.contests) {
    for (const std::uint32_t index : indices(contest.rivals)) {
      const lr::Action& rival = contest.rivals[index];
      if (contains(contest.settlement.winners, index) || rival.is_shift() ||
          !rules.contains(workshop.subject.grammar.rule_of(rival.production))) {
        continue;
      }
      against.levels.insert_all(contest.settlement.levels);
      against.preferences.insert_all(contest.settlement.preferences);
    }
  }
  std::vector<Note> notes;
  const char* const message =
      rules.size() == 1 ? "this decides against it" : "this decides against one of them";
  for (const std::uint32_t index : against.levels)
    notes.push_back(text::note(author.levels[index].span, message));
  for (const std::uint32_t index : against.preferences)
    notes.push_back(text::note(author.preferences[index].span, message));
  return text::warning(
      author.rule(Symbol(*rules.begin())).span, "lost-rule",
      fmt::format("with these directives the parser can never build {}{}", rule_list(author, rules),
                  author.start_names.size() > 1 ? " from " + author.spelling(author.start) : ""),
      std::move(notes));
}

Diagnostic giving_up_warning(const std::vector<text::Span>& directives) {
  const std::size_t others = directives.size() - 1;
  return text::warning(directives.front(), "unchecked-directive",
                       fmt::format("the search for input that is lost to this directive{} gave up",
                                   others == 0 ? "" : " and " + text::counted(others, "other")));
}

Diagnostic loss_warning(const Subject& subject, const Loss& loss) {
  const auto& [contest, needed, token] = loss.overruled;
  const ProductionId reduction =
      needed.exists() ? needed : contest->rivals[contest->settlement.winners.front()].production;
  const Spot spot = spot_of(subject.grammar, reduction);
  const char* const need = !needed.exists()             ? "not to end here"
                           : spot.opens                 ? "to start here"
                           : spot.role == cfg::Role::rb ? "to reach back to this"
                           : spot.position == kNone     ? "to end"
                                                        : "to end here";
  Diagnostic warning = text::warning(
      loss.directive, "lost-input",
      fmt::format("this directive makes the parser reject {}, which the rules allow",
                  shown(loss.input)),
      {text::note(spot.span(subject.author), fmt::format("that input needs {} {} before {}",
                                                         subject.author.spelling(spot.rule), need,
                                                         subject.author.spelling(token)))});
  warning.finding = Finding{{}, {}, loss.input};
  return warning;
}

void warn_of_losses(Workshop& workshop, const Directives& used, text::Diagnostics& diagnostics) {
  const Subject& subject = workshop.subject;
  if (used.levels.empty() && used.preferences.empty()) return;

  Steps steps(limits::kAllLossSteps);
  const Losses losses = find_losses(workshop, used, steps);
  for (const Loss& loss : losses.found) diagnostics.push_back(loss_warning(subject, loss));
  if (!losses.given_up.empty()) diagnostics.push_back(giving_up_warning(losses.given_up));
  if (const BitSet rules = find_lost_rules(subject.grammar, workshop.parser); !rules.empty()) {
    diagnostics.push_back(lost_rules_warning(workshop, rules));
  }
}

}  // namespace

void check_directives(const Subject& subject, const lr::Parser& parser,
                      text::Diagnostics& diagnostics) {
  warn_of_flat_marks(subject, diagnostics);
  if (!has_directives(subject.author)) return;
  const Samples samples(subject.author, subject.scanner);
  Workshop workshop(subject, samples, parser);
  std::optional<Rivalry> rivalry;
  if (parser.decisions.has_conflicts()) rivalry.emplace(workshop);
  const Directives used = with_a_say(subject.author, parser);
  warn_of_unused(subject, used, rivalry, diagnostics);
  warn_of_unused_marks(subject, parser, used.levels, diagnostics);
  if (!rivalry) warn_of_unused_tokens(subject, parser, diagnostics);
  warn_of_losses(workshop, used, diagnostics);
}

void check_directives(const Subject& subject, const ll::Table& table, const Budget& budget,
                      text::Diagnostics& diagnostics) {
  warn_of_unused(subject, {{}, table.preferences}, std::nullopt, diagnostics);
  if (table.preferences.empty()) return;
  const std::size_t known = diagnostics.size();
  const Samples samples(subject.author, subject.scanner);
  const grammar::Grammar author = as_predicted(subject.author, table);
  if (const std::unique_ptr<StandIn> stand_in = StandIn::build(subject, samples, author, budget)) {
    warn_of_losses(stand_in->workshop, with_a_say(author, stand_in->parser), diagnostics);
    if (!stand_in->parser.decisions.has_conflicts() || diagnostics.size() > known) return;
  }
  std::vector<text::Span> spans;
  spans.reserve(author.preferences.size());
  for (const grammar::Preference& each : author.preferences) spans.push_back(each.span);
  diagnostics.push_back(giving_up_warning(spans));
}

}  // namespace readback::explain

#include "explain/directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>

#include "explain/causes.hpp"
#include "explain/losses.hpp"
#include "explain/wording.hpp"

namespace readback::explain {
namespace {

/// A yacc file is read as it stands, and its author expects no word about its precedence. Only
/// there does every position of every rule have its level fixed.
BitSet levels_from_yacc(const grammar::Grammar& author) {
  std::map<const text::Source*, bool> is_yacc;
  for (const grammar::Rule& rule : author.rules) {
    const auto& levels = rule.fixed_levels;
    const bool all_fixed =
        !levels.empty() && std::all_of(levels.begin(), levels.end() - 1,
                                       [](const auto& level) { return level.has_value(); });
    bool& so_far = is_yacc.try_emplace(rule.span.source, true).first->second;
    so_far = so_far && all_fixed;
  }
  BitSet levels;
  for (const std::uint32_t index : indices(author.levels)) {
    if (is_yacc[author.levels[index].span.source]) levels.insert(index);
  }
  return levels;
}

void warn_of_unused(const Subject& subject, Directives used, text::Diagnostics& diagnostics) {
  used.levels.insert_all(levels_from_yacc(subject.author));
  for (const std::uint32_t index : indices(subject.author.preferences)) {
    // Under GLR, `%longest` also picks among readings while it parses.
    const bool is_longest = !subject.author.preferences[index].loser.exists();
    if (subject.author.allows_conflicts && is_longest) used.preferences.insert(index);
  }
  std::vector<text::Span> spans;
  const auto collect = [&](const auto& directives, const BitSet& with_a_say) {
    for (const std::uint32_t index : indices(directives)) {
      if (!with_a_say.contains(index)) spans.push_back(directives[index].span);
    }
  };
  collect(subject.author.levels, used.levels);
  collect(subject.author.preferences, used.preferences);
  if (spans.empty()) return;

  const std::optional<Note> idle = idle_recursion_note(subject);
  for (const text::Span span : spans) {
    diagnostics.push_back(
        text::warning(span, "unused-directive", "this directive settles no conflict"));
    if (!idle) continue;
    // All others are unused for the same reason.
    diagnostics.back().notes.push_back(*idle);
    break;
  }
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

}  // namespace

void check_directives(const Subject& subject, const lr::Parser& parser,
                      text::Diagnostics& diagnostics) {
  Directives used;
  for (const lr::Contest& contest : parser.decisions.contests) {
    used.levels.insert_all(contest.settlement.levels);
    used.preferences.insert_all(contest.settlement.preferences);
  }
  warn_of_unused(subject, used, diagnostics);
  if (const auto& found = parser.unexpected_conflicts) {
    diagnostics.push_back(
        text::warning(subject.author.expected_conflicts->span, "expect",
                      fmt::format("this settles nothing: the LALR(1) parser has {} shift/reduce "
                                  "and {} reduce/reduce conflicts",
                                  found->shift_reduce, found->reduce_reduce)));
  }
  used.levels = used.levels - levels_from_yacc(subject.author);
  if (used.levels.empty() && used.preferences.empty()) return;

  const Samples samples(subject.author, subject.scanner);
  Workshop workshop(subject, samples, parser);
  Steps steps(8 * limits::kLossSteps + 20 * subject.grammar.productions.size());
  for (const Loss& loss : find_losses(workshop, used, steps)) {
    diagnostics.push_back(loss_warning(subject, loss));
  }
}

}  // namespace readback::explain

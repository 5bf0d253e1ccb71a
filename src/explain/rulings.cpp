// A remedy can undo declared precedence in three ways: by a preference, which comes first; by a
// level for a later token of a handle, which then has that level; and by moving a handle to where
// it no longer ends a rule.
#include "explain/rulings.hpp"

#include <algorithm>

#include "explain/causes.hpp"
#include "text/report.hpp"

namespace readback::explain {
namespace {

/// Calls `visit(reduction, token, settlement)` for each handle with a level that meets a shift.
template <class Visit>
void for_each_duel(const Workshop& workshop, Visit visit) {
  const Subject& subject = workshop.subject;
  if (subject.author.levels.empty()) return;
  const lr::Referee referee(subject.author, subject.grammar);
  for (const lr::Contest& contest : workshop.parser.decisions.contests) {
    const auto shift = std::ranges::find_if(contest.rivals, &lr::Action::is_shift);
    if (shift == contest.rivals.end()) continue;
    for (const lr::Action& rival : contest.rivals) {
      if (rival.is_shift() || !subject.grammar.productions[rival.production].level.exists())
        continue;
      for (const std::uint32_t token : next_tokens(workshop.parser, contest)) {
        visit(rival.production, token,
              referee.settle(workshop.parser.actions, {*shift, rival}, Symbol(token)));
      }
    }
  }
}

}  // namespace

Rulings::Rulings(const Workshop& workshop) : subject_(workshop.subject) {
  const cfg::Grammar& grammar = subject_.grammar;
  for_each_duel(workshop, [&](ProductionId reduction, std::uint32_t token, const auto& duel) {
    if (duel.levels.empty()) return;
    handles_.insert(handle_of(grammar, reduction));
    levels_and_tokens_.emplace(grammar.productions[reduction].level, token);
    rules_and_tokens_.emplace(grammar.rule_of(reduction), token);
  });
}

Rulings::Handle Rulings::handle_of(const cfg::Grammar& grammar, ProductionId reduction) {
  const Spot end = spot_of(grammar, reduction);
  return {end.rule, end.position, grammar.productions[reduction].level};
}

bool Rulings::keep_their_levels(const cfg::Grammar& changed) const {
  std::set<Handle> lost = handles_;
  for (const ProductionId id : indices<ProductionId>(changed.productions)) {
    if (changed.productions[id].level.exists()) lost.erase(handle_of(changed, id));
  }
  return lost.empty();
}

bool Rulings::are_overridden_in(const Workshop& changed) const {
  const grammar::Grammar& author = subject_.author;
  bool found = false;
  for_each_duel(changed, [&](ProductionId reduction, std::uint32_t token, const auto& duel) {
    const grammar::Level level = changed.subject.grammar.productions[reduction].level;
    if (level >= author.levels.size() || duel.preferences.empty() ||
        *duel.preferences.begin() < author.preferences.size()) {
      return;
    }
    const lr::Survivors left = lr::by_levels(author, level, author.tokens[token].level);
    found = found || !left.shift || !left.reduction;
  });
  return found;
}

bool Rulings::are_kept_by(const Change& change, const Workshop& changed) const {
  if (handles_.empty()) return true;
  const bool moves_handles = change.rules.size() > change.marks.size();
  if (moves_handles) {
    return std::ranges::includes(Rulings(changed).levels_and_tokens_, levels_and_tokens_);
  }
  return keep_their_levels(changed.subject.grammar) && !are_overridden_in(changed);
}

bool Rulings::are_safe_from(const Change& change) const {
  if (handles_.empty()) return true;
  for (const grammar::Preference& preference : change.preferences) {
    for (const auto& [rule, token] : rules_and_tokens_) {
      const bool is_named = preference.winner == Symbol(rule) || preference.loser == Symbol(rule);
      if (is_named && (preference.before.empty() || preference.before.contains(token)))
        return false;
    }
  }
  if (change.levels.empty() && change.marks.empty()) return true;
  try {
    return keep_their_levels(
        cfg::represent(change.applied_to(subject_.author), subject_.right_parts));
  } catch (const text::Failure&) {
    return false;
  } catch (const LimitExceeded&) {
    return false;
  }
}

}  // namespace readback::explain

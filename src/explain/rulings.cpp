#include "explain/rulings.hpp"

#include <algorithm>

#include "explain/causes.hpp"

namespace readback::explain {

Rulings::Rulings(const Workshop& workshop) {
  const Subject& subject = workshop.subject;
  if (subject.author.levels.empty()) return;
  const lr::Referee referee(subject.author, subject.grammar);
  for (const lr::Contest& contest : workshop.parser.decisions.contests) {
    const auto shift = std::ranges::find_if(contest.rivals, &lr::Action::is_shift);
    for (const lr::Action& rival : contest.rivals) {
      if (shift == contest.rivals.end() || rival.is_shift()) continue;
      const grammar::Level level = subject.grammar.productions[rival.production].level;
      if (!level.exists()) continue;
      for (const std::uint32_t token : next_tokens(workshop.parser, contest)) {
        const lr::Settlement duel =
            referee.settle(workshop.parser.actions, {*shift, rival}, Symbol(token));
        if (!duel.levels.empty()) upheld_.emplace(level, token);
        if (!duel.preferences.empty()) overridden_.emplace(level, token);
      }
    }
  }
}

bool Rulings::are_kept_by(const Rulings& changed) const {
  return std::ranges::all_of(upheld_, [&](const Ruling& ruling) {
    return changed.upheld_.contains(ruling) &&
           (overridden_.contains(ruling) || !changed.overridden_.contains(ruling));
  });
}

bool Rulings::are_safe_from(const Change& change) const {
  return std::ranges::all_of(change.preferences, [&](const grammar::Preference& preference) {
    return std::ranges::none_of(upheld_, [&](const Ruling& ruling) {
      return preference.before.empty() || preference.before.contains(ruling.second);
    });
  });
}

}  // namespace readback::explain

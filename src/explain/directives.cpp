#include "explain/directives.hpp"

namespace readback::explain {

void check_directives(const Subject& subject, const lr::Parser& parser,
                      text::Diagnostics& diagnostics) {
  BitSet levels;
  BitSet preferences;
  for (const lr::Contest& contest : parser.decisions.contests) {
    levels.insert_all(contest.settlement.levels);
    preferences.insert_all(contest.settlement.preferences);
  }
  const auto warn_of_idle = [&](const auto& directives, const BitSet& used) {
    for (const std::uint32_t index : indices(directives)) {
      if (used.contains(index)) continue;
      diagnostics.push_back(text::warning(directives[index].span, "unused-directive",
                                          "this directive settles no conflict"));
    }
  };
  warn_of_idle(subject.author.levels, levels);
  warn_of_idle(subject.author.preferences, preferences);
}

}  // namespace readback::explain

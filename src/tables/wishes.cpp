#include "tables/wishes.hpp"

#include <algorithm>

#include "cfg/first_follow.hpp"
#include "support/limits.hpp"

namespace readback::tables {

Wishes::Wishes(const grammar::Grammar& author, const cfg::Grammar& grammar) {
  for (const Symbol symbol : IdRange<Symbol>(0, grammar.visible_count)) {
    const Symbol origin = grammar.origin(symbol);
    const auto pick = std::ranges::find(author.picks, origin, &grammar::Pick::symbol);
    const bool longest =
        std::ranges::any_of(author.preferences, [&](const grammar::Preference& each) {
          return each.winner == origin && !each.loser.exists();
        });
    symbols_.push_back({pick == author.picks.end() ? 0
                                                   : std::uint64_t{1} << (limits::kPicks - 1) >>
                                                         (pick - author.picks.begin()),
                        author.first_wins.contains(origin), longest});
  }
  const Symbol made_up = author.omitted_at_end();
  view_ = {symbols_, !cfg::idle_symbols(grammar, true, made_up).empty(),
           !cfg::idle_symbols(grammar, false, made_up).empty()};
}

}  // namespace readback::tables

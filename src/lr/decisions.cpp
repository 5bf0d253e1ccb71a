#include "lr/decisions.hpp"

#include <algorithm>
#include <map>
#include <utility>

namespace readback::lr {
namespace {

bool starts(const Pattern& shorter, const Pattern& longer) {
  return shorter.size() <= longer.size() &&
         std::equal(shorter.begin(), shorter.end(), longer.begin());
}

class Decider {
 public:
  Decider(const Actions& actions, const cfg::Words& words, const Referee& referee,
          Decisions& decisions)
      : actions_(actions), words_(words), referee_(referee), decisions_(decisions) {}

  /// `sorted` has each action after its pattern. In that order the patterns that start the one at
  /// hand form a stack.
  void run(const std::vector<std::pair<Pattern, std::uint32_t>>& sorted) {
    std::vector<Action> applicable;
    std::vector<const Pattern*> patterns;
    for (auto next = sorted.begin(); next != sorted.end();) {
      const Pattern& pattern = next->first;
      while (!patterns.empty() && !starts(*patterns.back(), pattern)) {
        patterns.pop_back();
        applicable.pop_back();
      }
      const std::size_t inherited = applicable.size();
      for (; next != sorted.end() && next->first == pattern; ++next) {
        applicable.push_back(actions_.listed[next->second]);
        patterns.push_back(&next->first);
      }
      add_situation(pattern, applicable, inherited);
    }
  }

 private:
  const BitSet& lookahead(const Action& action) const { return actions_.sets[action.lookahead]; }

  /// The first `inherited` of the applicable actions have shorter patterns.
  void add_situation(const Pattern& pattern, const std::vector<Action>& applicable,
                     std::size_t inherited) {
    Situation& situation = decisions_.situations.emplace_back(Situation{pattern, {}});
    BitSet seen;
    BitSet contested;
    for (std::size_t i = 0; applicable.size() > 1 && i < applicable.size(); ++i) {
      if (i >= inherited) contested.insert_all(seen & lookahead(applicable[i]));
      seen.insert_all(lookahead(applicable[i]));
    }
    for (std::size_t i = inherited; i < applicable.size(); ++i) {
      const Action& action = applicable[i];
      situation.choices.push_back(choice_of(
          action, contested.empty() ? action.lookahead
                                    : decisions_.sets.intern(lookahead(action) - contested)));
    }
    for (Contest& contest : contests(pattern, applicable, contested)) {
      const SetId set = decisions_.sets.intern(contest.lookahead);
      const std::vector<std::uint32_t>& winners = contest.settlement.winners;
      if (winners.empty()) situation.choices.push_back({Choice::Kind::error, {}, set});
      for (const std::uint32_t i : winners)
        situation.choices.push_back(choice_of(contest.rivals[i], set));
      decisions_.contests.push_back(std::move(contest));
    }
  }

  /// Words with the same rivals and the same settlement make one contest.
  std::vector<Contest> contests(const Pattern& pattern, const std::vector<Action>& applicable,
                                const BitSet& contested) const {
    std::vector<Contest> found;
    for (const cfg::Word word : contested) {
      std::vector<Action> rivals;
      for (const Action& action : applicable) {
        if (lookahead(action).contains(word)) rivals.push_back(action);
      }
      const Settlement settlement = referee_.settle(actions_, rivals, words_.at(word, 0));
      auto contest = std::ranges::find_if(found, [&](const Contest& other) {
        return other.settlement == settlement &&
               std::ranges::equal(other.rivals, rivals, {}, &Action::production,
                                  &Action::production);
      });
      if (contest == found.end())
        contest = found.insert(contest, {pattern, rivals, {}, settlement});
      contest->lookahead.insert(word);
    }
    return found;
  }

  const Actions& actions_;
  const cfg::Words& words_;
  const Referee& referee_;
  Decisions& decisions_;
};

}  // namespace

bool Decisions::has_conflicts() const {
  return std::ranges::any_of(contests, &Settlement::is_conflict, &Contest::settlement);
}

bool Decisions::is_forced(const cfg::Grammar& grammar, const Action& action) const {
  if (action.is_shift()) return false;
  const std::vector<Symbol>& right = grammar.productions[action.production].right;
  return !right.empty() && forced[right.back()].exists();
}

Pattern pattern_of(const cfg::Grammar& grammar, const Machine& machine, const Action& action) {
  std::size_t at = start_in_pattern(grammar, action);
  Pattern pattern(at + 1, action.start);
  if (action.is_shift()) return pattern;
  for (const Symbol symbol : grammar.productions[action.production].right) {
    pattern[at - 1] = symbol;
    pattern[at - 2] = machine.go(StateId(pattern[at]), symbol);
    at -= 2;
  }
  return pattern;
}

Decisions decide(const cfg::Grammar& grammar, const Machine& machine, const Actions& actions,
                 const cfg::Words& words, const Referee& referee) {
  Decisions decisions{forced_productions(grammar), {}, {}, actions.sets};
  std::vector<std::pair<Pattern, std::uint32_t>> sorted;
  for (const std::uint32_t index : indices(actions.listed)) {
    if (decisions.is_forced(grammar, actions.listed[index])) continue;
    sorted.emplace_back(pattern_of(grammar, machine, actions.listed[index]), index);
  }
  std::sort(sorted.begin(), sorted.end());
  decisions.situations.reserve(sorted.size());
  Decider(actions, words, referee, decisions).run(sorted);
  return decisions;
}

Decisions spelled_out(const cfg::Grammar& grammar, const Machine& machine, const Actions& actions,
                      Decisions decisions) {
  for (const Action& action : all_actions(grammar, actions)) {
    if (!decisions.is_forced(grammar, action)) continue;
    BitSet lookahead = actions.sets[action.lookahead];
    if (lookahead.contains(decisions.inserted)) lookahead.insert_all(decisions.closers);
    decisions.situations.push_back({pattern_of(grammar, machine, action),
                                    {choice_of(action, decisions.sets.intern(lookahead))}});
  }
  std::ranges::sort(decisions.situations, {}, &Situation::pattern);
  return decisions;
}

std::string_view conflict_kind(const cfg::Grammar& grammar, const std::vector<Action>& rivals) {
  if (std::ranges::any_of(rivals, &Action::is_shift)) return "shift/red";
  const auto any_is = [&](cfg::Role role) {
    return std::ranges::any_of(
        rivals, [&](const Action& action) { return grammar.role(action.production) == role; });
  };
  if (any_is(cfg::Role::uce)) return "rb/uce";
  return any_is(cfg::Role::rb) ? "rb/rb" : "red/red";
}

}  // namespace readback::lr

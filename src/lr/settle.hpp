// What the author's precedence and preferences make of actions that compete.
#pragma once

#include <cstdint>
#include <vector>

#include "lr/actions.hpp"

namespace readback::lr {

struct Settlement {
  /// The indices of the actions that nothing beats. None means a syntax error, as `%nonassoc` asks;
  /// several mean a conflict.
  std::vector<std::uint32_t> winners;
  BitSet levels;       ///< the precedence levels that had a say
  BitSet preferences;  ///< and the preferences, by their indices

  bool is_conflict() const { return winners.size() > 1; }
  bool operator==(const Settlement&) const = default;
};

/// What precedence leaves of a shift and a reduction that compete.
struct Survivors {
  bool shift;
  bool reduction;
};

/// `behind` is the level of the reduction and `ahead` that of the token. Either may be none.
Survivors by_levels(const grammar::Grammar& author, grammar::Level behind, grammar::Level ahead);

/// Whether the handle of `one` ends before that of `other` in the author's file.
bool is_earlier(const grammar::Grammar& author, const cfg::Grammar& grammar, ProductionId one,
                ProductionId other);

class Referee {
 public:
  Referee(const grammar::Grammar& author, const cfg::Grammar& grammar);

  /// The rules that `settle` needs `Actions::continuations` for.
  BitSet rules_of_interest() const;

  /// `rivals` all apply to one stack when `token` comes next.
  Settlement settle(const Actions& actions, const std::vector<Action>& rivals, Symbol token) const;

 private:
  enum class Verdict : std::uint8_t { open, first_wins, second_wins, both_lose };

  Verdict by_preference(const Actions& actions, const Action& first, const Action& second,
                        Symbol token, Settlement& settlement) const;
  Verdict by_precedence(const Action& shift, const Action& reduction, Symbol token,
                        Settlement& settlement) const;
  bool may_loop(const std::vector<Action>& rivals) const;
  bool comes_first(const Action& one, const Action& other) const;
  bool is_error_in_yacc(std::vector<Action> rivals, Symbol token) const;
  bool favours(const grammar::Preference& preference, const Actions& actions, const Action& winner,
               const Action& loser, Symbol token) const;
  bool belongs(const Actions& actions, const Action& action, Symbol rule, Symbol token) const;

  const grammar::Grammar& author_;
  const cfg::Grammar& grammar_;
  BitSet looping_;  // a reduction to one of these keeps its rivals, or the parser might never stop
};

}  // namespace readback::lr

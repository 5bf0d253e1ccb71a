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

class Referee {
 public:
  /// With `like_yacc`, what no directive settles goes to the shift, or else to the earlier rule.
  Referee(const grammar::Grammar& author, const cfg::Grammar& grammar, bool like_yacc = false);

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
  bool favours(const grammar::Preference& preference, const Actions& actions, const Action& winner,
               const Action& loser, Symbol token) const;
  bool belongs(const Actions& actions, const Action& action, Symbol rule, Symbol token) const;

  const grammar::Grammar& author_;
  const cfg::Grammar& grammar_;
  bool like_yacc_;
  BitSet looping_;  // a reduction to one of these keeps its rivals, or the parser might never stop
};

}  // namespace readback::lr

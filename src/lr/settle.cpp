#include "lr/settle.hpp"

#include <algorithm>
#include <span>

namespace readback::lr {
namespace {

/// Where the handle of a reduction ends in the author's text.
text::Span end_of(const grammar::Grammar& author, const cfg::Grammar& grammar, ProductionId id) {
  const cfg::Production& production = grammar.productions[id];
  const grammar::Rule& rule = author.rule(grammar.rule_of(id));
  const regular::Position last = production.positions.empty()
                                     ? grammar.nonterminal(production.left).after
                                     : production.positions.back();
  if (last != kNone) return rule.occurrences()[last].span;
  const auto empty = std::ranges::find_if(rule.expression.parts, regular::is_nullable);
  const text::Span span = empty == rule.expression.parts.end() ? rule.span : empty->span;
  return {span.source, span.begin, span.begin};
}

/// The symbols that a parser reduces to while it goes round without reading a token.
BitSet symbols_of_idle_loops(const cfg::Grammar& grammar) {
  BitSet symbols = cfg::idle_symbols(grammar);
  if (symbols.empty()) return symbols;
  const std::vector<bool> nullable = cfg::nullable_symbols(grammar);
  for (std::vector<std::uint32_t> pending(symbols.begin(), symbols.end()); !pending.empty();) {
    const Symbol left(pending.back());
    pending.pop_back();
    for (const ProductionId id : grammar.productions_of(left)) {
      const std::vector<Symbol>& right = grammar.productions[id].right;
      const auto solid = std::ranges::find_if(right, [&](Symbol each) { return !nullable[each]; });
      // The loop goes on through a symbol that is empty, or through the first that is not.
      const bool passes = solid != right.end() && symbols.contains(*solid);
      for (const Symbol symbol : std::span(right.begin(), passes ? right.end() : solid)) {
        if (nullable[symbol] && symbols.insert(symbol)) pending.push_back(symbol);
      }
    }
  }
  return symbols;
}

Settlement undecided(const std::vector<Action>& rivals) {
  Settlement settlement;
  for (const std::uint32_t i : indices(rivals)) settlement.winners.push_back(i);
  return settlement;
}

}  // namespace

bool is_earlier(const grammar::Grammar& author, const cfg::Grammar& grammar, ProductionId one,
                ProductionId other) {
  const text::Span here = end_of(author, grammar, one);
  const text::Span there = end_of(author, grammar, other);
  return here.source == there.source && here.end != there.end ? here.end < there.end : one < other;
}

Survivors by_levels(const grammar::Grammar& author, grammar::Level behind, grammar::Level ahead) {
  if (!ahead.exists() || !behind.exists()) return {true, true};
  if (ahead != behind) return {ahead > behind, ahead < behind};
  switch (author.levels[ahead].fixity) {
    case grammar::Fixity::unstated: return {true, true};
    case grammar::Fixity::left: return {false, true};
    case grammar::Fixity::nonassoc: return {false, false};
    default: return {true, false};
  }
}

Referee::Referee(const grammar::Grammar& author, const cfg::Grammar& grammar)
    : author_(author),
      grammar_(grammar),
      looping_(author.settles_like_yacc() || !author.levels.empty() || !author.preferences.empty()
                   ? symbols_of_idle_loops(grammar)
                   : BitSet()) {}

BitSet Referee::rules_of_interest() const {
  BitSet rules;
  for (const grammar::Preference& preference : author_.preferences) {
    if (preference.loser.exists()) rules.insert_all({preference.winner, preference.loser});
  }
  return rules;
}

Settlement Referee::settle(const Actions& actions, const std::vector<Action>& rivals,
                           Symbol token) const {
  Settlement settlement;
  if (may_loop(rivals)) return undecided(rivals);
  std::vector<bool> beaten(rivals.size());
  bool forbidden = false;
  for (const std::uint32_t i : indices(rivals)) {
    for (const std::uint32_t j : indices(rivals)) {
      // Each pair is taken once, a shift first.
      if (rivals[j].is_shift() || (!rivals[i].is_shift() && j <= i)) continue;
      Verdict verdict = by_preference(actions, rivals[i], rivals[j], token, settlement);
      if (verdict == Verdict::open)
        verdict = by_precedence(rivals[i], rivals[j], token, settlement);
      forbidden = forbidden || verdict == Verdict::both_lose;
      if (verdict == Verdict::second_wins || verdict == Verdict::both_lose) beaten[i] = true;
      if (verdict == Verdict::first_wins || verdict == Verdict::both_lose) beaten[j] = true;
    }
  }
  for (const std::uint32_t i : indices(rivals)) {
    if (!beaten[i]) settlement.winners.push_back(i);
  }
  // The directives may beat each other in a circle.
  if (settlement.winners.empty() && !forbidden) settlement = undecided(rivals);
  if (forbidden && is_error_in_yacc(rivals, token)) settlement.winners.clear();
  if (author_.settles_like_yacc() && settlement.is_conflict()) {
    settlement.winners = {*std::ranges::min_element(
        settlement.winners, [&](auto i, auto j) { return comes_first(rivals[i], rivals[j]); })};
  }
  return settlement;
}

bool Referee::may_loop(const std::vector<Action>& rivals) const {
  return std::ranges::any_of(rivals, [&](const Action& rival) {
    return !rival.is_shift() && looping_.contains(grammar_.productions[rival.production].left);
  });
}

/// Yacc takes a shift first, and then the reductions in the order of its file.
bool Referee::comes_first(const Action& one, const Action& other) const {
  if (one.is_shift() || other.is_shift()) return !other.is_shift();
  return is_earlier(author_, grammar_, one.production, other.production);
}

/// If the first reduction that removes the shift does so by `%nonassoc`, no other has a say.
bool Referee::is_error_in_yacc(std::vector<Action> rivals, Symbol token) const {
  const grammar::Level ahead = author_.tokens[token].level;
  if (!author_.levels[ahead].is_yaccs && !author_.settles_like_yacc()) return false;
  std::ranges::sort(rivals, [&](auto& one, auto& other) { return comes_first(one, other); });
  for (const Action& rival : std::span(rivals).subspan(1)) {
    const Survivors left = by_levels(author_, grammar_.productions[rival.production].level, ahead);
    if (!left.shift) return !left.reduction;
  }
  return false;
}

Referee::Verdict Referee::by_preference(const Actions& actions, const Action& first,
                                        const Action& second, Symbol token,
                                        Settlement& settlement) const {
  for (const std::uint32_t index : indices(author_.preferences)) {
    const grammar::Preference& preference = author_.preferences[index];
    if (!preference.before.empty() && !preference.before.contains(token)) continue;
    const bool first_wins = favours(preference, actions, first, second, token);
    if (first_wins == favours(preference, actions, second, first, token)) continue;
    settlement.preferences.insert(index);
    return first_wins ? Verdict::first_wins : Verdict::second_wins;
  }
  return Verdict::open;
}

bool Referee::favours(const grammar::Preference& preference, const Actions& actions,
                      const Action& winner, const Action& loser, Symbol token) const {
  if (preference.loser.exists()) {
    return belongs(actions, winner, preference.winner, token) &&
           belongs(actions, loser, preference.loser, token);
  }
  // The handle grows to the right by a shift, and to the left by taking more from the stack.
  if (loser.is_shift() || !belongs(actions, loser, preference.winner, token)) return false;
  if (winner.is_shift()) return true;
  const auto taken = [&](const Action& action) {
    return grammar_.productions[action.production].positions.size();
  };
  // Reading back to a state that nothing can have been read before is as good as stopping.
  const auto reaches_start = [&](const Action& action) {
    return grammar_.nonterminal(grammar_.productions[action.production].left).after == kNone;
  };
  const cfg::Role role = grammar_.role(loser.production);
  const bool stops = role == cfg::Role::uce ||
                     (role == cfg::Role::rb && reaches_start(loser) && !reaches_start(winner));
  const bool is_shorter = role == cfg::Role::plain && taken(winner) > taken(loser);
  return belongs(actions, winner, preference.winner, token) && (stops || is_shorter);
}

bool Referee::belongs(const Actions& actions, const Action& action, Symbol rule,
                      Symbol token) const {
  if (!action.is_shift()) return grammar_.rule_of(action.production) == rule;
  return std::ranges::any_of(actions.continuations[action.start], [&](const auto& continuation) {
    return continuation.first == rule && actions.sets[continuation.second].contains(token);
  });
}

Referee::Verdict Referee::by_precedence(const Action& shift, const Action& reduction, Symbol token,
                                        Settlement& settlement) const {
  const grammar::Level ahead = author_.tokens[token].level;
  const grammar::Level behind = grammar_.productions[reduction.production].level;
  const Survivors left = by_levels(author_, behind, ahead);
  if (!shift.is_shift() || (left.shift && left.reduction)) return Verdict::open;
  settlement.levels.insert_all({ahead, behind});
  return left.shift       ? Verdict::first_wins
         : left.reduction ? Verdict::second_wins
                          : Verdict::both_lose;
}

}  // namespace readback::lr

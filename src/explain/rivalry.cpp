// Two readings of a rule over one text part at a conflict whose actions both lie inside the rule.
// In the rule's own right part they then take two moves that can start alike, or one move on a
// rule that can hold a token with which the rest can start.
#include "explain/rivalry.hpp"

#include <algorithm>

#include "cfg/first_follow.hpp"
#include "explain/causes.hpp"
#include "support/graph.hpp"
#include "support/sorted.hpp"

namespace readback::explain {
namespace {

BitSet first_of(const Phrases& phrases, std::span<const Symbol> symbols) {
  BitSet tokens;
  for (const Symbol symbol : symbols) {
    tokens.insert_all(phrases.first(symbol));
    if (!phrases.is_nullable(symbol)) break;
  }
  return tokens;
}

}  // namespace

Rivalry::Rivalry(const Workshop& workshop)
    : workshop_(workshop),
      grammar_(workshop.subject.grammar),
      inside_(workshop.subject.author.symbol_count()) {
  Graph uses(inside_.size());
  for (const ProductionId id : IdRange<ProductionId>(1, grammar_.productions.size())) {
    for (const Symbol symbol : grammar_.productions[id].right) {
      uses[grammar_.rule_of(id)].push_back(grammar_.origin(symbol));
    }
  }
  for (const std::uint32_t symbol : indices(inside_)) inside_[symbol].insert(symbol);
  propagate(uses, inside_);
  for (const std::uint32_t symbol : cfg::idle_symbols(grammar_, true))
    cyclic_.insert(grammar_.origin(Symbol(symbol)));
}

bool Rivalry::may_part_in(Symbol rule) const {
  if (!has_conflict_inside(rule)) return false;
  for (const ProductionId id : IdRange<ProductionId>(1, grammar_.productions.size())) {
    if (grammar_.rule_of(id) != rule) continue;
    const cfg::Production& production = grammar_.productions[id];
    for (const std::uint32_t index : indices(production.positions)) {
      if (may_take_more({id, index})) return true;
    }
    for (const ProductionId other : grammar_.productions_of(production.left)) {
      if (other > id && may_match_alike(production, grammar_.productions[other])) return true;
    }
  }
  return false;
}

bool Rivalry::may_vary_in_length(Symbol rule) const {
  return std::ranges::any_of(uses_of(rule), [&](Use use) {
    return may_take_more(use) && has_conflict_inside(grammar_.rule_of(use.production));
  });
}

bool Rivalry::may_be_picked(Symbol symbol) const {
  BitSet users;
  for (const Use use : uses_of(symbol)) users.insert(grammar_.rule_of(use.production));
  return std::any_of(users.begin(), users.end(),
                     [&](std::uint32_t user) { return may_part_in(Symbol(user)); });
}

std::vector<Use> Rivalry::uses_of(Symbol symbol) const {
  std::vector<Use> uses;
  for (const Symbol each : IdRange<Symbol>(0, grammar_.visible_count)) {
    if (grammar_.origin(each) == symbol) append(uses, workshop_.phrases.uses(each));
  }
  std::erase_if(uses, [](Use use) { return use.production == cfg::kAcceptProduction; });
  return uses;
}

bool Rivalry::is_inside(const lr::Contest& contest, std::uint32_t rival, Symbol rule) const {
  const lr::Action& action = contest.rivals[rival];
  return action.is_shift() ? inside_[rule].intersects(next_tokens(workshop_.parser, contest))
                           : inside_[rule].contains(grammar_.rule_of(action.production));
}

/// A cycle's conflict is whether to go round once more, so one of its actions may lie outside.
bool Rivalry::has_conflict_inside(Symbol rule) const {
  if (cyclic_.contains(rule)) return true;
  return std::ranges::any_of(workshop_.parser.decisions.contests, [&](const lr::Contest& contest) {
    return std::ranges::count_if(contest.settlement.winners, [&](std::uint32_t rival) {
             return is_inside(contest, rival, rule);
           }) > 1;
  });
}

bool Rivalry::may_take_more(Use use) const {
  const Phrases& phrases = workshop_.phrases;
  const Symbol symbol = phrases.from(use).front();
  return !grammar_.is_token(symbol) &&
         inside_[grammar_.origin(symbol)].intersects(first_of(phrases, phrases.after(use)));
}

bool Rivalry::may_match_alike(const cfg::Production& one, const cfg::Production& other) const {
  const Phrases& phrases = workshop_.phrases;
  const auto is_nullable = [&](Symbol symbol) { return phrases.is_nullable(symbol); };
  return first_of(phrases, one.right).intersects(first_of(phrases, other.right)) ||
         (std::ranges::all_of(one.right, is_nullable) &&
          std::ranges::all_of(other.right, is_nullable));
}

}  // namespace readback::explain

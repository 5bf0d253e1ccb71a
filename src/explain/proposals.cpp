#include "explain/proposals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "support/sorted.hpp"

namespace readback::explain {
namespace {

struct Operators {
  BitSet infix;
  BitSet prefix;
};

bool is_operator(const Workshop& workshop, Symbol symbol) {
  const Subject& subject = workshop.subject;
  if (subject.grammar.is_token(symbol)) return true;
  const regular::Expression& part = subject.author.rule(subject.grammar.origin(symbol)).expression;
  return part.kind == regular::Expression::Kind::choice
             ? std::ranges::all_of(part.parts, &regular::Expression::is_leaf)
             : part.is_leaf();
}

/// Adds the operators before the last operand of the reduction's handles. Returns false unless all
/// handles end like that.
bool add_last_operators(const Workshop& workshop, ProductionId reduction, Operators& operators) {
  const cfg::Grammar& grammar = workshop.subject.grammar;
  const cfg::Production& last = grammar.productions[reduction];
  std::vector<std::pair<Symbol, std::vector<Symbol>>> ends{{last.left, last.right}};
  HashSet<std::pair<Symbol, std::vector<Symbol>>> seen;
  while (!ends.empty()) {
    const auto [left, symbols] = ends.back();
    ends.pop_back();
    if (!seen.insert({left, symbols}).second) continue;
    if (symbols.size() >= 2) {
      const Symbol symbol = symbols[symbols.size() - 2];
      if (grammar.is_token(symbols.back()) || !is_operator(workshop, symbol)) return false;
      const bool is_prefix = symbols.size() == 2 && starts_rule(grammar, left);
      (is_prefix ? operators.prefix : operators.infix).insert_all(workshop.phrases.first(symbol));
      continue;
    }
    if (starts_rule(grammar, left)) return false;
    for (const Use use : workshop.phrases.uses(left)) {
      const auto before = workshop.phrases.before(use);
      std::vector<Symbol> longer(before.begin(), before.end());
      append(longer, symbols);
      ends.emplace_back(workshop.phrases.left(use), std::move(longer));
    }
  }
  return true;
}

/// Has `%prec` give a level to the alternative that ends at the spot, if there is one.
bool mark_alternative(const grammar::Grammar& author, const Spot& spot, Change& change) {
  const grammar::Rule& rule = author.rule(spot.rule);
  const regular::Expression& whole = rule.expression;
  if (!may_rewrite(rule) || whole.kind != regular::Expression::Kind::choice || !whole.label.empty())
    return false;
  std::size_t end = 0;
  for (const std::uint32_t index : indices(whole.parts)) {
    end += regular::leaves(whole.parts[index]).size();
    if (spot.position >= end) continue;
    change.rules[spot.rule] = whole;
    change.marked[spot.rule].insert(index);
    return true;
  }
  return false;
}

/// For operators that compete for an operand: levels for those that have none.
std::optional<Proposal> propose_precedence(const Workshop& workshop, const Cause& cause) {
  const std::vector<grammar::Token>& tokens = workshop.subject.author.tokens;
  Operators operators{cause.tokens, {}};
  Proposal proposal;
  BitSet& infix = operators.infix;
  BitSet& prefix = operators.prefix;
  for (const Cause::Member& member : cause.members) {
    if (!member.spots[0].follows_operand) return std::nullopt;
    const ProductionId reduction = member.clash.actions[1];
    if (workshop.subject.grammar.productions[reduction].level.exists()) continue;
    if (Operators more = operators; add_last_operators(workshop, reduction, more)) {
      operators = std::move(more);
    } else if (!mark_alternative(workshop.subject.author, member.spots[1], proposal.change)) {
      return std::nullopt;
    }
  }
  for (const std::uint32_t token : indices(tokens)) {
    if (tokens[token].level.exists()) infix.erase(token);
    if (tokens[token].prefix_level.exists()) prefix.erase(token);
  }
  if (!proposal.change.marked.empty()) {
    if (infix.empty()) return std::nullopt;
    proposal.change.mark = Symbol(*infix.begin());
  }
  if (!infix.empty()) proposal.change.levels.emplace_back(grammar::Fixity::left, infix);
  if (!prefix.empty()) proposal.change.levels.emplace_back(grammar::Fixity::prefix, prefix);
  if (proposal.change.levels.empty()) return std::nullopt;
  proposal.advice =
      infix.size() + prefix.size() == 1 && workshop.subject.author.levels.empty()
          ? "Give the operator a precedence (or %right, or %nonassoc)"
          : "Give the operators a precedence, with a line for each level; later lines bind tighter";
  if (proposal.change.mark.exists()) {
    proposal.advice = "Give a precedence to what has no operator; later lines bind tighter";
  }
  return proposal;
}

}  // namespace

std::vector<Proposal> propose_directives(const Workshop& workshop, const Cause& cause) {
  const grammar::Grammar& author = workshop.subject.author;
  std::vector<Proposal> proposals;

  const bool can_list =
      std::all_of(cause.tokens.begin(), cause.tokens.end(),
                  [&](std::uint32_t token) { return has_name(author, Symbol(token)); });
  // A name after `before` stands for its soft keywords too.
  BitSet before;
  for (const std::uint32_t token : can_list ? cause.tokens : BitSet()) {
    for (const Symbol member : author.members(Symbol(token))) before.insert(member);
  }
  const Symbol one = cause.rule(0);
  const Symbol other = cause.rule(1);
  if (cause.kind == "shift/red" || one == other) {
    proposals.push_back({{{}, {{other, {}, before, {}}}, {}, {}},
                         fmt::format("Let {} take all that it can", author.spelling(other)),
                         one == other ? Symbol() : one,
                         one == other ? Symbol() : other});
  }
  for (const auto& [winner, loser] : {std::pair(one, other), std::pair(other, one)}) {
    if (winner == loser) break;
    proposals.push_back({{{}, {{winner, loser, before, {}}}, {}, {}},
                         fmt::format("Let {} win", author.spelling(winner)),
                         winner,
                         loser});
  }
  if (std::optional<Proposal> precedence = propose_precedence(workshop, cause)) {
    const bool changes_rules = !precedence->change.rules.empty();
    proposals.insert(changes_rules ? proposals.end() : proposals.begin(), std::move(*precedence));
  }
  std::erase_if(proposals, [&](const Proposal& each) { return !each.change.can_be_written(author); });
  return proposals;
}

}  // namespace readback::explain

#include "explain/proposals.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "explain/marks.hpp"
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

/// The tokens for a `before`, or none if one of them has no name, so that it must hold for all.
BitSet tokens_before(const grammar::Grammar& author, const BitSet& tokens) {
  BitSet before;
  for (const std::uint32_t token : tokens) {
    if (!has_name(author, Symbol(token))) return {};
    // A name after `before` stands for its soft keywords too.
    for (const Symbol member : author.members(Symbol(token))) before.insert(member);
  }
  return before;
}

/// For operators that compete for an operand: levels for the tokens and handles that have none.
class PrecedenceProposer {
 public:
  explicit PrecedenceProposer(const Workshop& workshop)
      : workshop_(workshop), author_(workshop.subject.author) {}

  std::optional<Proposal> run(const Cause& cause) && {
    // A token that is no infix operator, such as `else`, is left to `%longest`.
    BitSet others;
    for (const Cause::Member& member : cause.members) {
      const bool is_infix = member.spots[0].follows_operand;
      (is_infix ? operators_.infix : others).insert_all(member.clash.tokens);
      if (is_infix && !add_handle(member.clash.actions[1], member.spots[1])) return std::nullopt;
    }
    if (operators_.infix.empty()) return std::nullopt;
    if (!others.empty()) {
      const BitSet before = tokens_before(author_, others);
      if (before.empty()) return std::nullopt;
      change_.preferences.push_back({cause.rule(1), {}, before, {}});
    }
    add_levels();
    add_marks(cause.tokens - others);
    if (change_.levels.empty() && change_.marks.empty()) return std::nullopt;
    return Proposal{change_, advice()};
  }

 private:
  /// Returns false if there is no way to give the handle a level.
  bool add_handle(ProductionId reduction, const Spot& end) {
    if (workshop_.subject.grammar.productions[reduction].level.exists()) return true;
    const grammar::Rule& rule = author_.rule(end.rule);
    const std::optional<std::uint32_t> index = alternative_at(rule, end.position);
    if (index && !rule.marks.empty() && rule.marks[*index].level) {
      const Symbol token = token_of(author_, rule.marks[*index]);
      if (token.exists()) operators_.infix.insert(token);
      if (token.exists()) return true;
    } else if (Operators more = operators_; add_last_operators(workshop_, reduction, more)) {
      operators_ = std::move(more);
      return true;
    }
    if (!index || !may_restate(rule)) return false;
    unmarked_[end.rule].insert(*index);
    return true;
  }

  void add_levels() {
    auto& [infix, prefix] = operators_;
    for (const std::uint32_t token : indices(author_.tokens)) {
      if (author_.tokens[token].level.exists()) infix.erase(token);
      if (author_.tokens[token].prefix_level.exists()) prefix.erase(token);
    }
    if (!infix.empty()) change_.levels.emplace_back(grammar::Fixity::left, infix);
    if (!prefix.empty()) change_.levels.emplace_back(grammar::Fixity::prefix, prefix);
  }

  /// An alternative without an operator gets the level of the tightest token `ahead` of it.
  void add_marks(const BitSet& ahead) {
    if (unmarked_.empty() || ahead.empty()) return;
    // A token without a level is on the new line, which is the last.
    const auto level_of = [&](std::uint32_t token) {
      const grammar::Level level = author_.tokens[token].level;
      return level.exists() ? level : grammar::Level(author_.levels.size());
    };
    std::uint32_t tightest = *ahead.begin();
    for (const std::uint32_t token : ahead) {
      if (level_of(token) > level_of(tightest)) tightest = token;
    }
    for (const auto& [symbol, alternatives] : unmarked_) {
      const grammar::Rule& rule = author_.rule(symbol);
      change_.rules[symbol] = rule.expression;
      std::vector<grammar::PrecedenceMark>& marks = change_.marks[symbol] =
          marks_to_write(author_, rule);
      for (const std::uint32_t index : alternatives) {
        marks[index] = {author_.name(Symbol(tightest)), level_of(tightest)};
      }
    }
  }

  std::string advice() const {
    if (!change_.marks.empty()) {
      return "Give a precedence to what has no operator (later lines bind tighter)";
    }
    return operators_.infix.size() + operators_.prefix.size() == 1 && author_.levels.empty()
               ? "Give the operator a precedence (or %right, or %nonassoc)"
               : "Give the operators a precedence (a line for each level; later lines bind "
                 "tighter)";
  }

  const Workshop& workshop_;
  const grammar::Grammar& author_;
  Operators operators_;
  std::map<Symbol, BitSet> unmarked_;  // by rule, the alternatives that need a `%prec`
  Change change_;
};

/// The rules that a rule goes on with where it could also end, or none if it may be a token.
BitSet rules_going_on(const grammar::Grammar& author, const Cause& cause) {
  BitSet rules;
  for (const Cause::Member& member : cause.members) {
    const Spot& spot = member.spots[0];
    if (spot.position == kNone) return {};
    const Symbol next = author.rule(spot.rule).written[spot.position];
    if (author.is_token(next) || next == spot.rule) return {};
    rules.insert(next);
  }
  return rules;
}

/// Where a rule could end or the next token be read: first the way that reads, and then the other.
std::vector<Proposal> propose_end_or_shift(const grammar::Grammar& author, const Cause& cause) {
  const BitSet before = tokens_before(author, cause.tokens);
  const Symbol ending = cause.rule(1);
  const BitSet rivals =
      cause.rule(0) == ending ? rules_going_on(author, cause) : BitSet{cause.rule(0)};
  const Symbol rival = rivals.empty() ? Symbol() : Symbol(*rivals.begin());
  const std::string name = author.spelling(ending);
  std::vector<Proposal> proposals{{{{}, {{ending, {}, before, {}}}, {}, {}},
                                   fmt::format("Let {} take all that it can", name),
                                   rival,
                                   ending}};
  if (rivals.empty()) return proposals;
  if (rival == cause.rule(0)) {
    proposals.push_back({{{}, {{rival, ending, before, {}}}, {}, {}},
                         fmt::format("Let {} win", author.spelling(rival)),
                         rival,
                         ending});
  }
  Change ends;
  for (const std::uint32_t each : rivals)
    ends.preferences.push_back({ending, Symbol(each), before, {}});
  proposals.push_back({std::move(ends), fmt::format("Let {} end there", name), ending, rival});
  return proposals;
}

std::vector<Proposal> propose_winner(const grammar::Grammar& author, const Cause& cause) {
  const BitSet before = tokens_before(author, cause.tokens);
  const Symbol one = cause.rule(0);
  const Symbol other = cause.rule(1);
  if (one == other) {
    return {{{{}, {{one, {}, before, {}}}, {}, {}},
             fmt::format("Let {} take all that it can", author.spelling(one))}};
  }
  std::vector<Proposal> proposals;
  for (const auto& [winner, loser] : {std::pair(one, other), std::pair(other, one)}) {
    proposals.push_back({{{}, {{winner, loser, before, {}}}, {}, {}},
                         fmt::format("Let {} win", author.spelling(winner)),
                         winner,
                         loser});
  }
  return proposals;
}

}  // namespace

std::vector<Proposal> propose_directives(const Workshop& workshop, const Cause& cause) {
  const grammar::Grammar& author = workshop.subject.author;
  std::vector<Proposal> proposals = cause.kind == "shift/red" ? propose_end_or_shift(author, cause)
                                                              : propose_winner(author, cause);
  if (std::optional<Proposal> precedence = PrecedenceProposer(workshop).run(cause)) {
    const bool is_plain =
        precedence->change.rules.empty() && precedence->change.preferences.empty();
    proposals.insert(is_plain ? proposals.begin() : proposals.end(), std::move(*precedence));
  }
  std::erase_if(proposals,
                [&](const Proposal& each) { return !each.change.can_be_written(author); });
  return proposals;
}

}  // namespace readback::explain

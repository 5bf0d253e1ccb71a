#include "grammar/yacc_rules.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <string>
#include <utility>

namespace readback::grammar {
namespace {

using regular::Expression;

std::span<Expression> alternatives_of(Definition& rule) {
  return rule.precedence_of_alternatives.size() == 1 ? std::span(&rule.expression, 1)
                                                     : std::span(rule.expression.parts);
}

/// Puts `symbol` before the leaf at `place`, or else last.
void put_in(Expression& alternative, std::uint32_t place, Expression symbol) {
  const std::vector<const Expression*> leaves = regular::leaves(alternative);
  const text::Span span = text::cover(leaves.empty() ? symbol.span : alternative.span, symbol.span);
  if (leaves.empty()) {
    symbol.label = alternative.label;
    alternative = std::move(symbol);
    return;
  }
  if (alternative.is_leaf())
    alternative = {Expression::Kind::sequence, {}, {alternative}, 0, 0, {}, {}};
  alternative.span = span;
  Expression* sequence = &alternative;
  for (auto part = sequence->parts.begin();;) {
    const std::size_t count = part == sequence->parts.end() ? 0 : regular::leaves(*part).size();
    if (place == 0 || part == sequence->parts.end()) {
      sequence->parts.insert(part, std::move(symbol));
      return;
    }
    if (count > place) {  // a group that a label has made
      sequence = &*part;
      part = sequence->parts.begin();
    } else {
      place -= static_cast<std::uint32_t>(count);
      ++part;
    }
  }
}

/// As in Bison, the rule of an action comes before the rule that has the action.
void make_rules_of_actions(Document& document) {
  std::set<std::string> taken;
  for (const Term& term : document.terms) taken.insert(term.text);
  for (const Definition& rule : document.definitions) taken.insert(rule.name.text);
  std::vector<Definition> rules;
  for (Definition& rule : document.definitions) {
    std::map<std::uint32_t, std::uint32_t> added;  // to each alternative
    int number = 1;
    for (const MidRuleAction& action : std::exchange(rule.actions, {})) {
      if (!action.is_rule) continue;
      std::string name = rule.name.text + "_action";
      while (!taken.insert(name).second)
        name = rule.name.text + "_action" + std::to_string(++number);
      put_in(alternatives_of(rule)[action.alternative], action.place + added[action.alternative]++,
             document.mention({Term::Kind::name, name, action.span, {}}));
      rules.push_back({{name, action.span}, regular::sequence({}, action.span), {}});
      rules.back().precedence_of_alternatives.emplace_back();
      rules.back().is_imported = rule.is_imported;
    }
    rules.push_back(std::move(rule));
  }
  document.definitions = std::move(rules);
}

class UselessRules {
 public:
  explicit UselessRules(Document& document) : document_(document) {
    for (const Definition& rule : document.definitions) {
      if (rule.is_yaccs()) unproductive_.insert(rule.name.text);
    }
    std::multimap<std::string, Definition*> users;
    std::vector<Definition*> pending;
    for (Definition& rule : document.definitions) {
      if (!rule.is_yaccs()) continue;
      for (const Term* term : document.terms_of(rule)) {
        if (unproductive_.contains(term->text)) users.emplace(term->text, &rule);
      }
      pending.push_back(&rule);
    }
    while (!pending.empty()) {
      Definition& rule = *pending.back();
      pending.pop_back();
      const auto finishes = [&](const Expression& each) { return obstacle_in(each) == nullptr; };
      if (!unproductive_.contains(rule.name.text) ||
          std::ranges::none_of(alternatives_of(rule), finishes)) {
        continue;
      }
      unproductive_.erase(rule.name.text);
      for (auto [user, end] = users.equal_range(rule.name.text); user != end; ++user)
        pending.push_back(user->second);
    }
  }

  /// A rule that matches no input at all stays as it is. Only a start rule can still reach it.
  void leave_out(text::Diagnostics& diagnostics) {
    if (unproductive_.empty()) return;
    for (Definition& rule : document_.definitions) {
      if (!rule.is_yaccs() || unproductive_.contains(rule.name.text)) continue;
      std::vector<Expression> kept;
      std::vector<std::optional<Term>> marks;
      const std::span<Expression> alternatives = alternatives_of(rule);
      for (const std::uint32_t index : indices(alternatives)) {
        if (const Term* obstacle = obstacle_in(alternatives[index])) {
          diagnostics.push_back(text::warning(
              obstacle->span, "unproductive",
              obstacle->text + " matches no input at all, so this alternative is left out"));
        } else {
          kept.push_back(alternatives[index]);
          marks.push_back(rule.precedence_of_alternatives[index]);
        }
      }
      if (kept.size() == alternatives.size()) continue;
      rule.expression = regular::choice(std::move(kept), rule.expression.span);
      rule.precedence_of_alternatives = std::move(marks);
    }
  }

 private:
  const Term* obstacle_in(const Expression& alternative) const {
    for (const Expression* leaf : regular::leaves(alternative)) {
      const Term& term = document_.term_of(*leaf);
      if (term.kind == Term::Kind::name && unproductive_.contains(term.text)) return &term;
    }
    return nullptr;
  }

  Document& document_;
  std::set<std::string> unproductive_;
};

}  // namespace

void complete_yacc_rules(Document& document, text::Diagnostics& diagnostics) {
  make_rules_of_actions(document);
  UselessRules(document).leave_out(diagnostics);
}

void complete_token_zero(Document& document, text::Diagnostics& diagnostics) {
  const std::optional<Term> token = std::exchange(document.token_zero, {});
  if (!token || !document.mentions(token->text) ||
      std::ranges::count(document.external_tokens, token->text, &Name::text) == 0) {
    return;
  }
  if (!document.omission) {
    document.omission = {*token, {}, token->span};
    return;
  }
  diagnostics.push_back(text::warning(
      token->span, "guess",
      token->text + " is taken for a token like any other, since %omit names one already",
      {text::note("`%end " + token->text + "` makes it up once, at the end of the input")}));
}

}  // namespace readback::grammar

#include "emit/rule_set.hpp"

#include <algorithm>

namespace readback::emit {

const std::string* RuleInGrammar::literal(const regular::Expression& part) const {
  const auto is_character = [&](const regular::Expression& each) {
    return each.is_leaf() && each.span == part.span;
  };
  const bool may_be_spelled = part.is_leaf() || (part.kind == regular::Expression::Kind::sequence &&
                                                 std::ranges::all_of(part.parts, is_character));
  if (!may_be_spelled) return nullptr;
  const auto spelled = std::ranges::find(rule.spelled_literals, part.span, &grammar::Name::span);
  if (spelled != rule.spelled_literals.end()) return &spelled->text;
  if (!part.is_leaf() || !grammar.is_token(symbol(part))) return nullptr;
  const auto& text = grammar.tokens[symbol(part)].literal;
  return text ? &*text : nullptr;
}

void RuleSet::add(const grammar::Grammar& grammar, const runtime::detail::Syntax& syntax) {
  for (const grammar::Token& token : grammar.tokens) tokens_.insert(token.name);
  for (const Symbol symbol : grammar.rule_symbols()) {
    const grammar::Rule& rule = grammar.rule(symbol);
    if (!numbers_.emplace(rule.name, size32(rules_)).second) continue;
    rules_.push_back(
        {grammar, rule, syntax.symbols[symbol].form == runtime::detail::Form::expression});
    const auto leaves = regular::leaves(rule.expression);
    for (const std::uint32_t position : indices(leaves)) {
      rules_.back().written.emplace(leaves[position], rule.written[position]);
    }
  }
}

std::uint32_t RuleSet::start() const {
  const grammar::Grammar& first = rules_.front().grammar;
  return numbers_.at(first.name(first.start));
}

std::vector<std::uint32_t> RuleSet::numbers_in(const grammar::Grammar& grammar) const {
  std::vector<std::uint32_t> numbers;
  numbers.reserve(grammar.rules.size());
  for (const grammar::Rule& rule : grammar.rules) numbers.push_back(numbers_.at(rule.name));
  return numbers;
}

std::uint32_t RuleSet::number_of(const grammar::Grammar& grammar, Symbol symbol) const {
  const std::string& name = grammar.name(symbol);
  return tokens_.contains(name) ? kNone : numbers_.at(name);
}

}  // namespace readback::emit

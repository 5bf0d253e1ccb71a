#include "grammar/differences.hpp"

#include <algorithm>
#include <utility>

#include "regular/letter_by_letter.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

class Subtractor {
 public:
  Subtractor(Grammar& grammar, Symbol spare_token, text::Diagnostics* warnings)
      : grammar_(grammar),
        originals_(grammar.rules),
        spare_token_(spare_token),
        warnings_(warnings) {}

  void run() {
    for (Rule& rule : grammar_.rules) {
      text::blame(rule.span, [&] {
        simplify(rule.expression);
        if (regular::find_part(rule.expression, is_difference) != nullptr) make_automaton(rule);
      });
    }
  }

 private:
  using Expression = regular::Expression;

  /// Over the scanner's own tokens. With `all_rules` false, rules outside differences stay.
  Expression over_tokens(const Expression& expression, bool all_rules) {
    enforce_limit(++nodes_, limits::kExpressionNodes, "parts in a difference");
    if (!expression.is_leaf()) {
      Expression copy = expression;
      enforce_limit(++depth_, 4 * limits::kNesting, "levels of nesting in a difference");
      for (Expression& part : copy.parts)
        part = over_tokens(part, all_rules || is_difference(copy));
      --depth_;
      return copy;
    }
    const Symbol symbol(expression.letter());
    if (grammar_.is_token(symbol) || !all_rules)
      return regular::leaf(grammar_.letters(symbol), expression.span);
    const Rule& rule = originals_[symbol - grammar_.tokens.size()];
    if (rule.diagram || contains(open_, symbol)) {
      text::fail(expression.span, "difference",
                 rule.name + " is not regular, so it cannot be part of a difference");
    }
    open_.push_back(symbol);
    enforce_limit(open_.size(), limits::kNesting, "levels of nesting in a difference");
    Expression result = over_tokens(rule.expression, true);
    open_.pop_back();
    return result;
  }

  regular::Dfa dfa_of(const Expression& expression) {
    nodes_ = 0;
    return regular::minimal_dfa(
        regular::epsilon_nfa(regular::unrolled(over_tokens(expression, false))));
  }

  /// As in `Name - "if"`, where the author thinks of texts.
  void warn_of_foreign_token(const Expression& difference) {
    const auto tokens_of = [&](const Expression& side) {
      nodes_ = 0;
      const Expression tokens = over_tokens(side, true);
      regular::RangeSet all;
      for (const Expression* leaf : regular::leaves(tokens)) all = all | leaf->letters;
      return all;
    };
    const regular::RangeSet foreign =
        tokens_of(difference.parts[1]) - tokens_of(difference.parts[0]);
    if (foreign.empty()) return;
    warnings_->push_back(text::warning(
        difference.span, "difference",
        "this subtracts tokens and not their texts, and the left side does not have the token " +
            text::visible(grammar_.tokens[foreign.least()].name),
        {text::note("where two tokens match a text, the scanner gives the same one in all rules; "
                    "to subtract texts, put the difference in a rule of its own and make that a "
                    "%token")}));
  }

  void simplify(Expression& expression) {
    if (!is_difference(expression)) {
      for (Expression& part : expression.parts) simplify(part);
      return;
    }
    if (warnings_ != nullptr) warn_of_foreign_token(expression);
    const regular::Dfa dfa = dfa_of(expression);
    if (dfa.states.size() != 2 || dfa.states[0].colour != 0 || !dfa.states[1].edges.empty()) return;
    Token& token = grammar_.tokens[spare_token_];
    token = {std::string(expression.span.text()), expression.span, {}, {}, {}};
    for (const auto& [range, to] : dfa.states[0].edges) {
      if (to == 0) return;
      for (regular::Letter member = range.low; member <= range.high; ++member)
        token.members.emplace_back(member);
    }
    expression = regular::leaf(regular::RangeSet(spare_token_), expression.span);
    spare_token_ = Symbol(spare_token_ + 1);
  }

  void make_automaton(Rule& rule) {
    StateDiagram diagram{regular::letter_by_letter(dfa_of(rule.expression)), {}, {}};
    for (regular::State state = 0; state < diagram.automaton.state_count; ++state) {
      diagram.states.push_back({std::to_string(state), rule.span});
    }
    diagram.positions.assign(diagram.automaton.letters.size(), rule.expression.span);
    rule.diagram = std::move(diagram);
    rule.expression = {};
    rule.flat = true;
  }

  Grammar& grammar_;
  std::vector<Rule> originals_;
  Symbol spare_token_;
  text::Diagnostics* warnings_;
  std::vector<Symbol> open_;
  std::size_t nodes_ = 0;
  std::size_t depth_ = 0;
};

}  // namespace

bool is_difference(const regular::Expression& expression) {
  return expression.kind == regular::Expression::Kind::difference;
}

void work_out_differences(Grammar& grammar, Symbol spare_token, text::Diagnostics* warnings) {
  if (spare_token < grammar.tokens.size()) Subtractor(grammar, spare_token, warnings).run();
}

}  // namespace readback::grammar

#include "tables/labels.hpp"

#include <bit>

namespace readback::tables {
namespace {

using runtime::detail::Form;
using runtime::detail::PartKind;

PartKind part_kind(const regular::Expression& expression) {
  using Kind = regular::Expression::Kind;
  switch (expression.kind) {
    case Kind::leaf: return PartKind::symbol;
    case Kind::choice: return PartKind::choice;
    case Kind::option: return PartKind::option;
    case Kind::repeat:
      return expression.most == regular::kUnbounded ? PartKind::loop : PartKind::repeat;
    default: return PartKind::sequence;
  }
}

}  // namespace

Labels::Labels(const grammar::Grammar& author, const cfg::Grammar& grammar,
               cfg::RightParts right_parts)
    : token_count_(grammar.token_count) {
  for (const Symbol symbol : IdRange<Symbol>(0, grammar.visible_count)) {
    label_symbols_.push_back(grammar.origin(symbol));
  }
  for (const grammar::Token& token : author.tokens) {
    symbols_.push_back({keep(token.name), token.literal ? Form::literal : Form::token, 0, 0});
  }
  for (const grammar::Rule& rule : author.rules) {
    std::uint32_t label = size32(label_symbols_);
    first_labels_.push_back(label);
    runtime::detail::SymbolInfo symbol{keep(rule.name), Form::flat, 0, 0};
    if (!cfg::is_flat(rule, right_parts)) {
      for (const auto& occurrence : rule.occurrences()) label_symbols_.push_back(occurrence.symbol);
      const auto size = [&] { return rule.diagram ? size32(moves_) : size32(parts_); };
      symbol.form = rule.diagram ? Form::automaton : Form::expression;
      symbol.first = size();
      if (rule.diagram) {
        add_moves(*rule.diagram, label);
      } else {
        add_parts(rule.expression, label);
      }
      symbol.count = size() - symbol.first;
    }
    symbols_.push_back(symbol);
  }
}

void Labels::add_parts(const regular::Expression& expression, std::uint32_t& next_label) {
  const std::uint32_t index = size32(parts_);
  parts_.push_back({part_kind(expression), regular::is_nullable(expression), expression.least, 0,
                    next_label, 0});
  if (expression.is_leaf()) ++next_label;
  for (const regular::Expression& part : expression.parts) add_parts(part, next_label);
  parts_[index].size = size32(parts_) - index;
  parts_[index].end_label = next_label;
}

void Labels::add_moves(const grammar::StateDiagram& diagram, std::uint32_t first_label) {
  std::vector<std::string_view> states;
  for (const grammar::Name& state : diagram.states) states.push_back(keep(state.text));
  moves_.push_back({{}, states.front(), 0});
  for (const regular::Move& move : diagram.automaton.moves) {
    moves_.push_back(
        {states[move.from], states[move.to], move.is_epsilon() ? 0 : first_label + move.position});
  }
  for (const regular::State state : diagram.automaton.finals)
    moves_.push_back({states[state], {}, 0});
}

std::uint32_t Labels::of(const cfg::Grammar& grammar, cfg::ProductionId production,
                         std::size_t index) const {
  const regular::Position position = grammar.productions[production].positions[index];
  if (position == kNone) return grammar.productions[production].right[index];
  return first_labels_[grammar.rule_of(production) - token_count_] + position;
}

runtime::detail::Syntax Labels::syntax() const {
  return {symbols_, token_count_, label_symbols_, std::bit_ceil(size32(label_symbols_)) - 1,
          parts_,   moves_};
}

}  // namespace readback::tables

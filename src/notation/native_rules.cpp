// The rules of our own notation.
#include <map>
#include <utility>

#include "notation/native_terms.hpp"
#include "support/sorted.hpp"

namespace readback::notation::native {
namespace {

class RuleReader {
 public:
  explicit RuleReader(grammar::Document& document) : document_(document) {}

  grammar::Definition read(const peg::Node& rule) {
    grammar::Definition definition{name_of(rule[0]), {}, {}};
    if (rule[1].is<native_syntax::automaton>()) {
      definition.diagram = diagram(rule[1], rule[0].span);
    } else if (rule[1].find<native_syntax::prec_mark>() != nullptr) {
      read_marked(rule[1], definition);
    } else {
      definition.expression = expression(rule[1]);
    }
    return definition;
  }

 private:
  using Expression = regular::Expression;
  using Node = peg::Node;

  void read_marked(const Node& alternatives, grammar::Definition& definition) {
    std::vector<Expression> parts;
    for (const auto& child : alternatives.children) {
      if (child->is<native_syntax::prec_mark>()) {
        definition.precedence_of_alternatives.back() = term_of((*child)[0]);
      } else {
        parts.push_back(expression(*child));
        definition.precedence_of_alternatives.emplace_back();
      }
    }
    definition.expression = regular::choice(std::move(parts), written(alternatives));
    definition.unmarked_alternatives_decide = true;
  }

  Expression expression(const Node& node) {
    namespace syntax = native_syntax;
    if (node.is<syntax::alternatives>() || node.is<syntax::items>()) {
      auto parts =
          peg::convert_children(node, [&](const Node& child) { return expression(child); });
      const text::Span span = written(node);
      return node.is<syntax::items>() ? regular::sequence(std::move(parts), span)
                                      : regular::choice(std::move(parts), span);
    }
    if (node.is<syntax::prec_mark>()) {
      text::fail(node[0].span, "syntax", "%prec can only end an alternative of a whole rule");
    }
    if (node.is<syntax::item>()) return item(node);
    if (node.is<syntax::group>()) return expression(node[0]);
    if (node.is<syntax::option>()) return regular::option(expression(node[0]), node.span);
    if (node.is<syntax::repetition>()) {
      return regular::repeat(expression(node[0]), 0, regular::kUnbounded, node.span);
    }
    return document_.mention(term_of(node));
  }

  /// The span of alternatives or items, without the blanks and comments after them.
  static text::Span written(const Node& node) {
    if (node.children.empty() || node.is<native_syntax::item>()) return peg::tight_span(node);
    return text::cover(node.span, written(*node.children.back()));
  }

  Expression item(const Node& node) {
    const Node* const label = node.find<native_syntax::label>();
    const std::size_t primary = label == nullptr ? 0 : 1;
    Expression result = expression(node[primary]);
    for (std::size_t i = primary + 1; i < node.children.size(); ++i) {
      result = peg::with_postfix(std::move(result), text::cover(node[primary].span, node[i].span),
                                 node[i].text().front());
    }
    if (label != nullptr) result.label = name_of(*label).text;
    return result;
  }

  grammar::StateDiagram diagram(const Node& node, text::Span rule) {
    namespace syntax = native_syntax;
    grammar::StateDiagram result;
    std::map<std::string_view, regular::State> numbers;
    const auto state = [&](const Node& name) {
      const auto [entry, is_new] = numbers.emplace(name.text(), size32(numbers));
      if (is_new) result.states.push_back(name_of(name));
      return entry->second;
    };
    const Node* const start = node.find<syntax::start_state>();
    if (start == nullptr || node.find<syntax::final_states>() == nullptr) {
      text::fail(rule, "syntax", "an automaton needs `start STATE;` and `final STATE...;`");
    }
    state((*start)[0]);
    regular::Automaton& automaton = result.automaton;
    for (const auto& clause : node.children) {
      if (clause->is<syntax::final_states>()) {
        for (const auto& name : clause->children) automaton.finals.push_back(state(*name));
      } else if (clause->is<syntax::move>()) {
        const bool reads = clause->children.size() == 3;
        const regular::State from = state((*clause)[0]);
        automaton.moves.push_back(
            {from, reads ? size32(automaton.letters) : kNone, state(*clause->children.back())});
        if (!reads) continue;
        automaton.letters.push_back(document_.mention(term_of((*clause)[1])).letters);
        result.positions.push_back((*clause)[1].span);
      } else if (clause.get() != start) {
        text::fail((*clause)[0].span, "syntax", "an automaton has only one start state");
      }
    }
    sort_unique(automaton.finals);
    automaton.state_count = size32(result.states);
    return result;
  }

  grammar::Document& document_;
};

}  // namespace

grammar::Definition definition_of(const peg::Node& rule, grammar::Document& document) {
  return RuleReader(document).read(rule);
}

}  // namespace readback::notation::native

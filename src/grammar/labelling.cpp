#include "grammar/labelling.hpp"

#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "text/report.hpp"

namespace readback::grammar {
namespace {

/// The result is built of the rule's own parts, so it keeps all that our notation cannot say, such
/// as counts and the case of literals, and messages still point into the report.
class Labeller {
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Items = std::span<const Expression* const>;

 public:
  explicit Labeller(const Document& document) : document_(document) {}

  std::optional<Expression> labelled(const Expression& own, const Expression& restated) const {
    std::vector<const Expression*> items;
    add_items(own, items);
    Items rest = items;
    std::optional<Expression> result = take(rest, restated, own.span);
    if (!result || !rest.empty()) return std::nullopt;
    if (result->kind == Kind::sequence) result->span = own.span;
    if (result->label.empty()) result->label = own.label;
    return result;
  }

 private:
  /// Groups leave no trace in a tree, so the two may have different ones.
  static void add_items(const Expression& expression, std::vector<const Expression*>& items) {
    if (expression.kind != Kind::sequence) return items.push_back(&expression);
    for (const Expression& part : expression.parts) add_items(part, items);
  }

  /// As many of `items` as `restated` has.
  std::optional<Expression> take(Items& items, const Expression& restated, text::Span span) const {
    Expression result;
    if (restated.kind == Kind::sequence) {
      for (const Expression& part : restated.parts) {
        std::optional<Expression> next = take(items, part, span);
        if (!next) return std::nullopt;
        result.parts.push_back(std::move(*next));
      }
      const auto& parts = result.parts;
      result.span = parts.empty() ? span : text::cover(parts.front().span, parts.back().span);
    } else {
      if (items.empty()) return std::nullopt;
      result = *items.front();
      items = items.subspan(1);
      if (!(restated.is_leaf() ? stands_for(restated, result) : label_parts(result, restated))) {
        return std::nullopt;
      }
    }
    if (!restated.label.empty()) result.label = restated.label;
    return result;
  }

  bool label_parts(Expression& own, const Expression& restated) const {
    if (own.kind != restated.kind || own.parts.size() != restated.parts.size()) return false;
    for (const std::uint32_t index : indices(own.parts)) {
      std::optional<Expression> part = labelled(own.parts[index], restated.parts[index]);
      if (!part) return false;
      own.parts[index] = std::move(*part);
    }
    return true;
  }

  /// Each notation has its own ways to write characters, so those are not compared.
  bool stands_for(const Expression& leaf, const Expression& own) const {
    const Term& said = document_.term_of(leaf);
    if (!own.is_leaf()) return own.kind == Kind::difference && said.kind == Term::Kind::characters;
    const Term& meant = document_.term_of(own);
    if (meant.kind == Term::Kind::characters) return said.kind != Term::Kind::name;
    return said.text == meant.text && (said.kind == meant.kind || meant.keyword_if_undefined);
  }

  const Document& document_;
};

}  // namespace

void put_in_labels(const Document& document, const Definition& restated, Definition& rule) {
  using Expression = regular::Expression;
  const Note there = text::note(rule.name.span, "the rule is here");
  if (rule.diagram || restated.diagram) {
    text::fail(restated.name.span, "label", "an automaton cannot have labels", {there});
  }
  if (!restated.precedence_of_alternatives.empty()) {
    text::fail(restated.name.span, "label", "%label only gives names, so it takes no %prec");
  }
  const Labeller labeller(document);
  const auto relabel = [&](Expression& own, const Expression& said) {
    std::optional<Expression> result = labeller.labelled(own, said);
    if (result) own = std::move(*result);
    return result.has_value();
  };
  if (relabel(rule.expression, restated.expression)) return;

  const auto alternatives = [](auto& whole) {
    return whole.kind == Expression::Kind::choice ? std::span(whole.parts) : std::span(&whole, 1);
  };
  const std::span<Expression> own = alternatives(rule.expression);
  std::vector<bool> is_done(own.size());
  for (const Expression& said : alternatives(restated.expression)) {
    std::size_t index = 0;
    while (index < own.size() && (is_done[index] || !relabel(own[index], said))) ++index;
    if (index == own.size()) {
      text::fail(said.span, "label",
                 rule.name.text + " has no such alternative; only labels and groups may differ",
                 {there});
    }
    is_done[index] = true;
  }
}

}  // namespace readback::grammar

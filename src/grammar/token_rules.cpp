#include "grammar/token_rules.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "regular/dfa.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

class Inliner {
 public:
  Inliner(const Document& document, const Outline& outline)
      : document_(document), outline_(outline) {}

  std::optional<Pattern> run(std::uint32_t definition) {
    const text::Span name = document_.definitions[definition].name.span;
    Pattern pattern = Pattern::of(text::blame(name, [&] { return expand(definition, 0); }));
    pattern.span = name;
    if (is_external_) return std::nullopt;
    return pattern;
  }

  bool matches_any(const Term& name, const regular::Expression& texts) {
    const Expression others = regular::difference(texts, expand(name, 0));
    const regular::Dfa both =
        regular::subtract(regular::unrolled(texts), regular::unrolled(others));
    return std::ranges::any_of(both.states, [](const auto& state) { return state.colour != 0; });
  }

 private:
  using Expression = regular::Expression;

  Expression expand(std::uint32_t index, std::size_t depth) {
    const Definition& definition = document_.definitions[index];
    if (definition.diagram) not_regular(definition.name.span, "is given as an automaton");
    depth += regular::depth(definition.expression);
    enforce_limit(depth, 4 * limits::kNesting, "levels of nesting in a token");
    open_.push_back(index);
    Expression result = regular::substitute(definition.expression, [&](const Expression& leaf) {
      const Term& term = document_.term_of(leaf);
      return excluding(term, expand(term, depth));
    });
    open_.pop_back();
    return result;
  }

  Expression expand(const Term& term, std::size_t depth) {
    if (const std::uint32_t used = outline_.definition_of(term); used != kNone) {
      if (contains(open_, used)) not_regular(term.span, "uses itself");
      return expand(used, depth);
    }
    Expression result = term.characters;
    if (term.kind == Term::Kind::literal) {
      result = characters_of_literal(document_, term.text, term.ignores_case, term.span);
    } else if (term.kind == Term::Kind::name) {
      result = declared(term);
    }
    nodes_ += regular::node_count(result);
    enforce_limit(nodes_, limits::kExpressionNodes, "parts in a token");
    return result;
  }

  Expression declared(const Term& name) {
    std::vector<Expression> patterns;
    for (const TokenDeclaration& token : document_.tokens) {
      if (!token.pattern || !token.subject || spelling(*token.subject) != name.text) continue;
      if (token.pattern->is_delimited()) not_regular(name.span, "has an opener and a closer");
      if (token.condition) not_regular(name.span, "has a condition");
      patterns.push_back(token.pattern->opening());
    }
    is_external_ = is_external_ || patterns.empty();
    return regular::choice(std::move(patterns), name.span);
  }

  Expression excluding(const Term& term, Expression characters) const {
    for (const Exclusion& exclusion : document_.exclusions) {
      if (term.kind == Term::Kind::name && exclusion.part.text == term.text &&
          contains(open_, outline_.definitions.at(exclusion.rule.text))) {
        characters = regular::difference(std::move(characters), exclusion.characters, term.span);
      }
    }
    return characters;
  }

  [[noreturn]] static void not_regular(text::Span span, std::string_view reason) {
    text::fail(span, "token-not-regular",
               fmt::format("{} {}, so it cannot be part of a token", span.text(), reason));
  }

  const Document& document_;
  const Outline& outline_;
  std::vector<std::uint32_t> open_;
  std::size_t nodes_ = 0;
  bool is_external_ = false;
};

}  // namespace

regular::Expression characters_of_literal(const Document& document, const std::string& literal,
                                          bool ignore_case, text::Span span) {
  if (!document.reads_bytes) return regular::word(literal, ignore_case, span);
  std::vector<regular::Expression> bytes;
  for (const char c : literal) {
    const auto byte = static_cast<unsigned char>(c);
    bytes.push_back(regular::word(text::to_utf8(byte), ignore_case && byte < 0x80, span));
  }
  return regular::sequence(std::move(bytes), span);
}

std::optional<Pattern> pattern_of_rule(const Document& document, const Outline& outline,
                                       std::uint32_t definition) {
  return Inliner(document, outline).run(definition);
}

std::optional<bool> matches_any(const Document& document, const Outline& outline, const Term& name,
                                const regular::Expression& texts) {
  try {
    return text::blame(name.span,
                       [&] { return Inliner(document, outline).matches_any(name, texts); });
  } catch (const text::Failure&) {
    return std::nullopt;
  }
}

}  // namespace readback::grammar

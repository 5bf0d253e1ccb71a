#include "regular/expression.hpp"

#include <algorithm>
#include <bit>
#include <utility>

#include "regular/unicode.hpp"
#include "support/limits.hpp"
#include "text/words.hpp"

namespace readback::regular {
namespace {

using Kind = Expression::Kind;

Expression compound(Kind kind, std::vector<Expression> parts, text::Span span) {
  Expression expression;
  expression.kind = kind;
  expression.parts = std::move(parts);
  expression.span = span;
  return expression;
}

template <class... Parts>
Expression compound_of(Kind kind, text::Span span, Parts... parts) {
  Expression expression = compound(kind, {}, span);
  (expression.parts.push_back(std::move(parts)), ...);
  return expression;
}

Expression without_parts(const Expression& from) {
  return {from.kind, from.letters, {}, from.least, from.most, from.span, from.label};
}

Expression unroll(const Expression& expression, std::size_t& nodes) {
  enforce_limit(++nodes, limits::kExpressionNodes, "parts in an expression");
  Expression copy = without_parts(expression);
  if (expression.kind == Kind::repeat) {
    const std::uint32_t copies =
        expression.most == kUnbounded ? std::max(expression.least, 1U) : expression.most;
    while (copy.parts.size() < copies) copy.parts.push_back(unroll(expression.parts[0], nodes));
  } else {
    for (const Expression& part : expression.parts) copy.parts.push_back(unroll(part, nodes));
  }
  return copy;
}

constexpr std::size_t kMostNestedOptions = limits::kNesting - 50;

/// `least` copies of `body`, and up to `more` others.
Expression copies_of(const Expression& body, std::size_t least, std::size_t more) {
  std::vector<Expression> rest;
  if (more > kMostNestedOptions) {
    const std::size_t half = more / 2;
    rest.push_back(compound_of(Kind::choice, {}, copies_of(body, 0, half - 1),
                               copies_of(body, half, more - half)));
  } else {
    for (std::size_t i = 0; i < more; ++i) {
      rest.insert(rest.begin(), body);
      Expression inner = option(sequence(std::exchange(rest, {})));
      rest.push_back(std::move(inner));
    }
  }
  rest.insert(rest.begin(), least, body);
  return sequence(std::move(rest));
}

}  // namespace

Expression leaf(RangeSet letters, text::Span span) {
  Expression expression = compound(Kind::leaf, {}, span);
  expression.letters = std::move(letters);
  return expression;
}

Expression sequence(std::vector<Expression> parts, text::Span span) {
  if (parts.size() == 1) return std::move(parts.front());
  return compound(Kind::sequence, std::move(parts), span);
}

Expression choice(std::vector<Expression> parts, text::Span span) {
  if (parts.size() == 1) return std::move(parts.front());
  return compound(Kind::choice, std::move(parts), span);
}

Expression option(Expression body, text::Span span) {
  return compound_of(Kind::option, span, std::move(body));
}

Expression repeat(Expression body, std::uint32_t least, std::uint32_t most, text::Span span) {
  Expression expression = compound_of(Kind::repeat, span, std::move(body));
  expression.least = least;
  expression.most = most;
  return expression;
}

Expression difference(Expression kept, Expression removed, text::Span span) {
  return compound_of(Kind::difference, span, std::move(kept), std::move(removed));
}

Expression word(std::string_view text, bool ignore_case, text::Span span) {
  std::vector<Expression> parts;
  for (const char32_t character : text::from_utf8(text)) {
    const RangeSet exactly(character);
    parts.push_back(leaf(ignore_case ? ignoring_case(exactly) : exactly, span));
  }
  return sequence(std::move(parts), span);
}

bool is_nullable(const Expression& expression) {
  const auto& parts = expression.parts;
  switch (expression.kind) {
    case Kind::leaf: return false;
    case Kind::sequence: return std::ranges::all_of(parts, is_nullable);
    case Kind::choice: return std::ranges::any_of(parts, is_nullable);
    case Kind::option: return true;
    case Kind::repeat: return expression.least == 0 || is_nullable(parts[0]);
    case Kind::difference: return is_nullable(parts[0]) && !is_nullable(parts[1]);
  }
  return false;
}

std::size_t node_count(const Expression& expression) {
  std::size_t count = 1;
  for (const Expression& part : expression.parts) count += node_count(part);
  return count;
}

std::size_t depth(const Expression& expression) {
  std::size_t deepest = 0;
  for (const Expression& part : expression.parts) deepest = std::max(deepest, depth(part));
  return deepest + 1;
}

std::vector<const Expression*> leaves(const Expression& expression) {
  std::vector<const Expression*> found;
  find_part(expression, [&](const Expression& part) {
    if (part.is_leaf()) found.push_back(&part);
    return false;
  });
  return found;
}

const Expression* find_part(const Expression& expression,
                            const std::function<bool(const Expression&)>& test) {
  if (test(expression)) return &expression;
  for (const Expression& part : expression.parts) {
    if (const Expression* found = find_part(part, test)) return found;
  }
  return nullptr;
}

Expression substitute(const Expression& expression,
                      const std::function<Expression(const Expression&)>& replacement) {
  if (expression.is_leaf()) return replacement(expression);
  Expression copy = without_parts(expression);
  for (const Expression& part : expression.parts) {
    copy.parts.push_back(substitute(part, replacement));
  }
  return copy;
}

Expression unrolled(const Expression& expression) {
  std::size_t nodes = 0;
  return unroll(expression, nodes);
}

bool is_counted(const Expression& expression) {
  return expression.kind == Expression::Kind::repeat &&
         (expression.least > 1 || expression.most != kUnbounded);
}

Expression spelled_out(const Expression& counted) {
  const bool loops = counted.most == kUnbounded;
  const std::size_t count = loops ? counted.least : counted.most;
  const std::size_t more = count - counted.least;
  const auto halvings = static_cast<std::size_t>(std::bit_width(more / kMostNestedOptions));
  enforce_limit((count + more / 2 * halvings) * node_count(counted), limits::kExpressionNodes,
                "parts in an expression");
  if (!loops) return copies_of(counted.parts[0], counted.least, more);
  std::vector<Expression> copies(count, counted.parts[0]);
  copies.back() = repeat(std::move(copies.back()), 1, kUnbounded);
  return sequence(std::move(copies));
}

}  // namespace readback::regular

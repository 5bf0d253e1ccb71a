#include "regular/terms.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "support/limits.hpp"

namespace readback::regular {
namespace {

std::uint32_t as_count(std::uint64_t count) {
  enforce_limit(count, limits::kExpressionNodes, "iterations");
  return static_cast<std::uint32_t>(count);
}

std::uint32_t count_sum(std::uint64_t one, std::uint64_t other) {
  return one == kUnbounded || other == kUnbounded ? kUnbounded : as_count(one + other);
}

std::uint32_t count_product(std::uint64_t one, std::uint64_t other) {
  return one == kUnbounded || other == kUnbounded ? kUnbounded : as_count(one * other);
}

}  // namespace

Terms::Terms(std::size_t most_leaves, std::size_t most_steps)
    : most_leaves_(most_leaves), most_steps_(most_steps) {
  make({Kind::sequence, {}});
}

Term Terms::of(const Expression& expression) {
  if (expression.is_leaf()) return one_of(expression.letters);
  std::vector<Term> parts;
  parts.reserve(expression.parts.size());
  for (const Expression& part : expression.parts) parts.push_back(of(part));
  switch (expression.kind) {
    case Kind::sequence: return chain(parts);
    case Kind::choice: return any_of(std::move(parts));
    case Kind::option: return repeated(parts[0], 0, 1);
    default: return repeated(parts[0], expression.least, expression.most);
  }
}

Term Terms::one_of(RangeSet letters) { return make({Kind::leaf, {}, std::move(letters)}); }

Term Terms::chain(const std::vector<Term>& parts) {
  std::vector<Term> flat;
  for (const Term part : parts) {
    for (const Term inner : parts_of(part, Kind::sequence)) push(flat, inner);
  }
  return flat.size() == 1 ? flat.front() : make({Kind::sequence, std::move(flat)});
}

/// Appends a part, so that `x x*` becomes `x+`, and `x y (x y)*` becomes `(x y)+`.
void Terms::push(std::vector<Term>& parts, Term last) {
  for (spend(1); !parts.empty();) {
    const Power right = power(last);
    const Power left = power(parts.back());
    const std::vector<Term>& inner = nodes_[right.base].parts;
    if (left.base == right.base) {
      parts.pop_back();
      last = repeated(left.base, left.least + right.least, count_sum(left.most, right.most));
    } else if (nodes_[right.base].kind == Kind::sequence && inner.size() <= parts.size() &&
               std::equal(inner.rbegin(), inner.rend(), parts.rbegin())) {
      parts.resize(parts.size() - inner.size());
      last = repeated(right.base, right.least + 1, count_sum(right.most, 1));
    } else {
      break;
    }
  }
  parts.push_back(last);
}

Term Terms::either(Term one, Term other) {
  const std::optional<Term> both = joined(one, other);
  return both ? *both : any_of({one, other});
}

/// The empty word is taken out of the alternatives where that is easy, and made one option.
Term Terms::any_of(std::vector<Term> terms) {
  std::vector<Term> alternatives;
  bool optional = false;
  for (Term& term : terms) {
    const Power seen = power(term);
    optional |= term == kEmptyWord || seen.least == 0;
    if (seen.least == 0) term = repeated(seen.base, 1, seen.most);
    if (term == kEmptyWord) continue;
    for (const Term inner : parts_of(term, Kind::choice)) add_alternative(alternatives, inner);
  }
  if (alternatives.empty()) return kEmptyWord;
  const Term any = alternatives.size() == 1 ? alternatives.front()
                                            : make({Kind::choice, std::move(alternatives)});
  return optional ? repeated(any, 0, 1) : any;
}

void Terms::add_alternative(std::vector<Term>& alternatives, Term added) {
  for (Term& alternative : alternatives) {
    if (const std::optional<Term> both = joined(alternative, added)) {
      alternative = *both;
      return;
    }
  }
  alternatives.push_back(added);
}

/// Two alternatives as one class, one count, or with their common ends written once.
std::optional<Term> Terms::joined(Term one, Term other) {
  spend(1);
  if (one == other) return one;
  if (nodes_[one].kind == Kind::leaf && nodes_[other].kind == Kind::leaf) {
    return one_of(nodes_[one].letters | nodes_[other].letters);
  }
  const Power a = power(one);
  const Power b = power(other);
  if (a.base == b.base && std::max(a.least, b.least) <= count_sum(std::min(a.most, b.most), 1)) {
    return repeated(a.base, std::min(a.least, b.least), std::max(a.most, b.most));
  }

  const auto in_a_row = [&](const Term& term) {
    const Node& node = nodes_[term];
    return node.kind == Kind::sequence ? std::span(node.parts) : std::span(&term, 1);
  };
  const std::span<const Term> left = in_a_row(one);
  const std::span<const Term> right = in_a_row(other);
  const auto [left_from, right_from] = std::ranges::mismatch(left, right);
  const auto [left_to, right_to] = std::mismatch(left.rbegin(), std::reverse_iterator(left_from),
                                                 right.rbegin(), std::reverse_iterator(right_from));
  if (left_from == left.begin() && left_to == left.rbegin()) return std::nullopt;
  std::vector<Term> parts(left.begin(), left_from);
  const Term left_rest = chain({left_from, left_to.base()});
  parts.push_back(either(left_rest, chain({right_from, right_to.base()})));
  parts.insert(parts.end(), left_to.base(), left.end());
  return chain(parts);
}

Term Terms::repeated(Term body, std::uint32_t least, std::uint32_t most) {
  if (body == kEmptyWord || most == 0) return kEmptyWord;
  if (most == 1 && (least == 1 || measures_[body].nullable)) return body;
  // Counts of counts multiply unless that leaves gaps, as in (x{2})*. The first gap is the widest.
  const Power inner = power(body);
  const bool gapless = least == most || (least + std::uint64_t{1}) * inner.least <=
                                            std::uint64_t{least} * inner.most + 1;
  if (inner.base != body && gapless) {
    return repeated(inner.base, count_product(least, inner.least), count_product(most, inner.most));
  }
  return make({Kind::repeat, {body}, {}, least, most});
}

Expression Terms::expression(Term term) const {
  const Node& node = nodes_[term];
  if (node.kind == Kind::leaf) return leaf(node.letters);
  std::vector<Expression> parts;
  parts.reserve(node.parts.size());
  for (const Term part : node.parts) parts.push_back(expression(part));
  if (node.kind == Kind::sequence) return sequence(std::move(parts));
  if (node.kind == Kind::choice) return choice(std::move(parts));
  if (node.most == 1) return option(std::move(parts[0]));
  // A doubled letter reads better as it is: "hello", not "hel{2}o".
  if (node.least == 2 && node.most == 2 && parts[0].is_leaf() && parts[0].letters.is_single()) {
    return sequence({parts[0], parts[0]});
  }
  return repeat(std::move(parts[0]), node.least, node.most);
}

Term Terms::make(Node node) {
  spend(1 + node.parts.size() + node.letters.ranges().size());
  Measures measures{node.kind == Kind::leaf ? 1U : 0U, 0, false};
  std::size_t nullable_parts = 0;
  for (const Term part : node.parts) {
    measures.leaves += measures_[part].leaves;
    measures.depth = std::max(measures.depth, measures_[part].depth + 1);
    if (measures_[part].nullable) ++nullable_parts;
  }
  measures.nullable = node.kind == Kind::sequence
                          ? nullable_parts == node.parts.size()
                          : nullable_parts > 0 || (node.kind == Kind::repeat && node.least == 0);
  enforce_limit(measures.leaves, most_leaves_, "positions in an expression");
  enforce_limit(measures.depth, limits::kNesting - 1, "levels of nesting");
  const Term term = nodes_.intern(std::move(node));
  if (term == measures_.size()) measures_.push_back(measures);
  return term;
}

void Terms::spend(std::size_t steps) {
  enforce_limit(steps_ += steps, most_steps_, "steps to simplify an expression");
}

Terms::Power Terms::power(Term term) const {
  const Node& node = nodes_[term];
  return node.kind == Kind::repeat ? Power{node.parts[0], node.least, node.most}
                                   : Power{term, 1, 1};
}

std::vector<Term> Terms::parts_of(Term term, Kind kind) const {
  return nodes_[term].kind == kind ? nodes_[term].parts : std::vector{term};
}

}  // namespace readback::regular

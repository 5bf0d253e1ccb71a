// Regular expressions over any alphabet.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "regular/range_set.hpp"
#include "support/id.hpp"
#include "text/source.hpp"

namespace readback::regular {

inline constexpr std::uint32_t kUnbounded = kNone;

/// A tree of values. Whatever builds one bounds its depth, so functions on it may recurse.
/// The leaves, from left to right, are the expression's *positions*.
struct Expression {
  enum class Kind : std::uint8_t {
    leaf,      ///< one of `letters`
    sequence,  ///< with no parts, the empty word
    choice,
    option,
    repeat,      ///< from `least` to `most` times; see unrolled()
    difference,  ///< the first part without the second
  };

  Kind kind = Kind::sequence;
  RangeSet letters;
  std::vector<Expression> parts;
  std::uint32_t least = 0;
  std::uint32_t most = 0;
  text::Span span;
  std::string label;  ///< the name that the author gave this part, if any

  bool is_leaf() const { return kind == Kind::leaf; }
  /// The letter of a leaf that has just one.
  Letter letter() const { return letters.least(); }
};

Expression leaf(RangeSet letters, text::Span span = {});
/// A sequence or choice of one part is that part.
Expression sequence(std::vector<Expression> parts, text::Span span = {});
Expression choice(std::vector<Expression> parts, text::Span span = {});
Expression option(Expression body, text::Span span = {});
Expression repeat(Expression body, std::uint32_t least, std::uint32_t most, text::Span span = {});
Expression difference(Expression kept, Expression removed, text::Span span = {});

/// The characters of `text`, one after another.
Expression word(std::string_view text, bool ignore_case, text::Span span = {});

bool is_nullable(const Expression& expression);
std::size_t node_count(const Expression& expression);
std::size_t depth(const Expression& expression);
std::vector<const Expression*> leaves(const Expression& expression);

/// The first subexpression, outermost first, for which `test` holds; or null.
const Expression* find_part(const Expression& expression,
                            const std::function<bool(const Expression&)>& test);

/// A copy in which each leaf is replaced, from left to right.
Expression substitute(const Expression& expression,
                      const std::function<Expression(const Expression& leaf)>& replacement);

/// A copy in which each repeat has one part for each iteration that it can tell apart: `most` of
/// them, or if it is unbounded `least` (but at least one), of which the last loops. An iteration
/// past `least` needs the one before it, so `a{1,3}` has one reading of `aa`.
/// The constructions of automata take expressions in this form. Throws LimitExceeded.
Expression unrolled(const Expression& expression);

/// Whether it is a repeat other than `x*` and `x+`.
bool is_counted(const Expression& expression);

/// `x{2,4}` as `x x [ x [ x ] ]`, and `x{2,}` as `x x+`. A range of counts that would nest too
/// deeply becomes a choice between its halves. Throws LimitExceeded.
Expression spelled_out(const Expression& counted);

}  // namespace readback::regular

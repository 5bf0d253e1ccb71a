// Expressions that are simplified as they are put together.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "regular/expression.hpp"
#include "support/interner.hpp"

namespace readback::regular {

/// Equal terms have one number. Simplifying keeps the words, and never adds a reading.
using Term = std::uint32_t;

/// All that makes a term throws LimitExceeded once it is too large or too much work was done.
class Terms {
 public:
  static constexpr Term kEmptyWord = 0;

  Terms(std::size_t most_leaves, std::size_t most_steps);

  /// `expression` is not unrolled, and has no differences.
  Term of(const Expression& expression);
  Term one_of(RangeSet letters);
  Term chain(const std::vector<Term>& parts);
  Term either(Term one, Term other);
  Term repeated(Term body, std::uint32_t least, std::uint32_t most);

  std::size_t leaf_count(Term term) const { return measures_[term].leaves; }
  Expression expression(Term term) const;

 private:
  using Kind = Expression::Kind;

  /// An option is a repeat from zero to one.
  struct Node {
    Kind kind;
    std::vector<Term> parts;
    RangeSet letters = {};
    std::uint32_t least = 0;
    std::uint32_t most = 0;

    bool operator==(const Node&) const = default;
    std::size_t hash() const { return hash_of(kind, parts, letters, least, most); }
  };
  struct Measures {
    std::size_t leaves;
    std::size_t depth;
    bool nullable;
  };
  /// Any term, seen as a repeat.
  struct Power {
    Term base;
    std::uint32_t least;
    std::uint32_t most;
  };

  Term make(Node node);
  void spend(std::size_t steps);
  Power power(Term term) const;
  std::vector<Term> parts_of(Term term, Kind kind) const;
  void push(std::vector<Term>& parts, Term last);
  Term any_of(std::vector<Term> terms);
  void add_alternative(std::vector<Term>& alternatives, Term added);
  std::optional<Term> joined(Term one, Term other);

  Interner<Node> nodes_;
  std::vector<Measures> measures_;
  std::size_t most_leaves_;
  std::size_t most_steps_;
  std::size_t steps_ = 0;
};

}  // namespace readback::regular

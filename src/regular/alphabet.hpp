// The few letters that an expression can tell apart.
#pragma once

#include <vector>

#include "regular/expression.hpp"
#include "support/hash.hpp"

namespace readback::regular {

/// Letters that lie in the same leaves of an expression form a *class*, and every question about
/// the expression can be asked of classes instead. They are numbered so that the least of a set
/// is the one that a person reads most easily.
class Alphabet {
 public:
  /// Throws LimitExceeded.
  explicit Alphabet(const Expression& expression);

  /// The expression, or a part of it, over classes.
  Expression encoded(const Expression& expression) const;
  /// An expression over classes, over letters again.
  Expression decoded(const Expression& expression) const;
  /// A word of classes, with the most readable letter of each.
  std::vector<Letter> example(std::vector<Letter> word) const;

 private:
  struct Class {
    RangeSet letters;
    Letter example;
  };

  std::vector<Class> classes_;
  HashMap<RangeSet, RangeSet> encodings_;
};

}  // namespace readback::regular

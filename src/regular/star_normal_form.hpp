#pragma once

#include "regular/expression.hpp"

namespace readback::regular {

/// An expression is in star normal form if the body of no unbounded repetition matches the empty
/// word, or already leads from one of its last positions to one of its first (§9.2).
struct StarNormalForm {
  Expression expression;
  bool was_normal;
};

/// An expression with the same words, in that form. The argument is not unrolled, and has no
/// differences.
StarNormalForm star_normal_form(Expression expression);

}  // namespace readback::regular

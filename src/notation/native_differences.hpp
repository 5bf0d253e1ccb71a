// Readback's notation has no difference, so one is written as what remains of it.
#pragma once

#include <cstddef>

#include "grammar/outline.hpp"

namespace readback::notation {

/// Works on parts of a bound document's right parts. All of it throws text::Failure, or
/// LimitExceeded.
class PartInliner {
 public:
  PartInliner(const grammar::Document& document, const grammar::Outline& outline)
      : document_(document), outline_(outline) {}

  /// Over characters, with all rules put in. `lexical`: it is part of a token.
  regular::Expression characters_of(const regular::Expression& part, bool lexical);

  /// A difference of syntax, as an expression over the terms of its tokens that has none.
  regular::Expression remainder_of(const regular::Expression& difference);

 private:
  /// Puts in the rules named, or only those of syntax.
  regular::Expression expand(const regular::Expression& part, bool all_rules, std::size_t depth);
  regular::Expression declared_pattern(const grammar::Term& name) const;

  const grammar::Document& document_;
  const grammar::Outline& outline_;
  std::size_t nodes_ = 0;
};

}  // namespace readback::notation

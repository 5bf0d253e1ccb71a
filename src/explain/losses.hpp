// Valid input that a parser rejects because of a directive.
#pragma once

#include <string>
#include <vector>

#include "explain/workshop.hpp"

namespace readback::explain {

/// Precedence levels and preferences, by their indices.
struct Directives {
  BitSet levels;
  BitSet preferences;
};

struct Loss {
  std::string input;
  Overruled overruled;
  text::Span directive;
};

struct Losses {
  std::vector<Loss> found;
  /// The directives for which the steps ran out before each place in the rules had its input.
  std::vector<text::Span> given_up;
};

/// At most one for each of the `suspects`. What `%nonassoc` refuses is no loss.
Losses find_losses(Workshop& workshop, const Directives& suspects, Steps& steps);

/// At most one input that the parser of `before` accepts. The changed grammar has the `added`
/// directives, and right parts for the `rewritten` rules on which any directive may bear.
Losses find_new_loss(Workshop& workshop, Workshop& before, const Directives& added,
                     const BitSet& rewritten, Steps& steps);

}  // namespace readback::explain

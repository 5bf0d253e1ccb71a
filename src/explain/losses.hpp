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

/// At most one for each of the `suspects`. What `%nonassoc` refuses is no loss.
std::vector<Loss> find_losses(Workshop& workshop, const Directives& suspects, Steps& steps);

}  // namespace readback::explain

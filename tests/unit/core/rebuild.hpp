// Builds parsers without explaining their conflicts, which is what most random grammars would
// spend their time on.
#pragma once

#include "library/pipeline.hpp"

namespace readback::testing {

/// Gives a new parser to an analysis that has a representation. Returns whether it is
/// deterministic.
inline bool rebuild(library::Analysis& analysis, const lr::Construction& construction) {
  analysis.parser = lr::construct(*analysis.grammar, *analysis.representation, construction, {});
  return !analysis.parser->decisions.has_conflicts();
}

}  // namespace readback::testing

#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "explain/drawing.hpp"
#include "explain/subject.hpp"
#include "lr/construct.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// Two inputs that start alike, and need different actions. The order is that of the diagnostic.
struct TwoWays {
  struct Way {
    std::string sequel;
    std::string action;
    Sketch tree = {};  ///< empty if none was found
  };

  std::size_t note = 0;  ///< which of the diagnostic's notes tells of them
  std::string start;
  std::array<Way, 2> ways;
};

/// A diagnostic, and what a page can show beside its words.
struct Conflict {
  Diagnostic diagnostic;
  std::optional<TwoWays> fork = {};
  std::vector<const lr::Contest*> contests = {};  ///< of the parser
};

/// Reports the parser's conflicts in the author's names. It leaves out those within
/// `ambiguous_rules`, whose right parts have been reported.
void report_conflicts(const Subject& subject, const lr::Construction& construction,
                      const lr::Parser& parser, const BitSet& ambiguous_rules,
                      text::Diagnostics& diagnostics);

/// The same diagnostics, with their trees and contests.
std::vector<Conflict> illustrate_conflicts(const Subject& subject,
                                           const lr::Construction& construction,
                                           const lr::Parser& parser, const BitSet& ambiguous_rules);

}  // namespace readback::explain

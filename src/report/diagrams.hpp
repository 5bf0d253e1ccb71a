// The drawings of right parts and of trees.
#pragma once

#include <vector>

#include "report/canvas.hpp"
#include "report/marks.hpp"
#include "report/rulebook.hpp"

namespace readback::report {

/// The widths at which diagrams wrap.
inline constexpr int kPageWidth = 780;
inline constexpr int kPhoneWidth = 400;

struct DiagramOptions {
  int width = kPageWidth;
  bool has_links = true;
  bool only_marked = false;  ///< leave out the alternatives of a long rule that have no marks
};

/// A railroad diagram, or for a right part that is given as an automaton, that. Throws
/// LimitExceeded if nobody could read it.
Drawing draw_rule(const Rulebook& book, RuleIndex rule, const Marks& marks,
                  const DiagramOptions& options);

Drawing draw_automaton(const Rulebook& book, const grammar::StateDiagram& diagram,
                       const Marks& marks, bool has_links);

/// One of two readings. The nodes that the other lacks are marked.
Drawing draw_reading(const Rulebook& book, const std::vector<Finding::Node>& tree,
                     const std::vector<Finding::Node>& other);

}  // namespace readback::report

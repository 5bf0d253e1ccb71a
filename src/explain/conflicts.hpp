#pragma once

#include "lr/construct.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// Reports the parser's conflicts in the author's names. It leaves out those within
/// `ambiguous_rules`, whose right parts have been reported.
void report_conflicts(const grammar::Grammar& author, const cfg::Grammar& grammar,
                      const lr::Parser& parser, const BitSet& ambiguous_rules,
                      text::Diagnostics& diagnostics);

}  // namespace readback::explain

#pragma once

#include "explain/subject.hpp"
#include "lr/construct.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// Reports the parser's conflicts in the author's names. It leaves out those within
/// `ambiguous_rules`, whose right parts have been reported.
void report_conflicts(const Subject& subject, const lr::Construction& construction,
                      const lr::Parser& parser, const BitSet& ambiguous_rules,
                      text::Diagnostics& diagnostics);

}  // namespace readback::explain

// Double entries, explained in the author's names.
#pragma once

#include <functional>

#include "ll/table.hpp"
#include "text/report.hpp"

namespace readback::ll {

/// Adds a remedy to the diagnostic of a rule that could both go on and end.
using Adviser = std::function<void(Symbol rule, Diagnostic& diagnostic)>;

/// One diagnostic for each set of rivals, with all tokens before which they meet. Rules whose right
/// parts are known to be ambiguous are left out.
void report_conflicts(const grammar::Grammar& author, const cfg::Grammar& grammar,
                      const Table& table, const BitSet& ambiguous_rules, const Adviser& advise,
                      text::Diagnostics& diagnostics);

}  // namespace readback::ll

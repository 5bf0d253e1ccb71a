// Advice for predictive parsers. Such a parser decides where a rule ends as an LR(1) parser with
// the same `%longest` lines does, so what they lose is sought in that one.
#pragma once

#include <memory>

#include "explain/workshop.hpp"
#include "ll/table.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// The grammar with only the directives that have a say in the table.
grammar::Grammar as_predicted(grammar::Grammar author, const ll::Table& table);

/// The LR(1) parser that stands in for a predictive one.
struct StandIn {
  /// Null if it passes the budget. The arguments must outlive it.
  static std::unique_ptr<StandIn> build(const Subject& predicted, const Samples& samples,
                                        const grammar::Grammar& author, const Budget& budget);
  StandIn(const Subject& alike, const Samples& samples, const Budget& budget);

  const Subject subject;
  const lr::Parser parser;
  Workshop workshop;
};

/// Reports the double entries, and tries each `%longest` that it offers.
void report_conflicts(const Subject& subject, const ll::Table& table, const Budget& budget,
                      const BitSet& ambiguous_rules, text::Diagnostics& diagnostics);

}  // namespace readback::explain

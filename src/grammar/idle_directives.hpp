// Directives, and arguments of them, that have no effect. Those that settle no conflict are found
// later, as only the parser's automaton can tell.
#pragma once

#include <string>

#include "grammar/lexicon.hpp"
#include "text/report.hpp"

namespace readback::grammar {

Diagnostic no_effect(text::Span span, const std::string& reason);

/// Warns of `%glr` in a grammar whose parser has turned out to be deterministic.
void report_idle_without_conflicts(const Document& document, text::Diagnostics& diagnostics);

/// All are warnings. The document is bound.
void report_idle_directives(const Document& document, const Outline& outline,
                            const Lexicon& lexicon, const Grammar& grammar,
                            text::Diagnostics& diagnostics);

}  // namespace readback::grammar

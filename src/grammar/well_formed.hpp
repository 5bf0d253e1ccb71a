#pragma once

#include "grammar/grammar.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// Reports rules that match no input, states of an author's automaton that lie on no accepting
/// path, and tokens that match the empty text.
void check_well_formed(const Grammar& grammar, text::Diagnostics& diagnostics);

}  // namespace readback::grammar

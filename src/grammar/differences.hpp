// `A - B` in syntax rules.
#pragma once

#include "grammar/grammar.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// Removes all differences from the rules, whose letters are still the symbols that the author
/// wrote. A difference of single tokens becomes a token with members. A rule with any other becomes
/// a flat automaton. New tokens take the numbers from `spare_token` on, which must be as many as
/// there are differences. Throws text::Failure if a side is not regular. `warnings` is null if the
/// tokens are characters, which leaves no doubt about what is meant.
void work_out_differences(Grammar& grammar, Symbol spare_token, text::Diagnostics* warnings);

bool is_difference(const regular::Expression& expression);

}  // namespace readback::grammar

// `A - B` in syntax rules.
#pragma once

#include "grammar/grammar.hpp"

namespace readback::grammar {

/// Removes all differences from the rules, whose letters are still the symbols that the author
/// wrote. A difference of single tokens becomes a token with members. A rule with any other becomes
/// a flat automaton. New tokens take the numbers from `spare_token` on, which must be as many as
/// there are differences. Throws text::Failure if a side is not regular.
void work_out_differences(Grammar& grammar, Symbol spare_token);

bool is_difference(const regular::Expression& expression);

}  // namespace readback::grammar

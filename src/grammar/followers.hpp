// The FOLLOW set of one token, for checks that come before the plain grammar is made.
#pragma once

#include <optional>

#include "grammar/grammar.hpp"

namespace readback::grammar {

/// All that can come right after `token`, the end of the input too, and perhaps more. Nothing if a
/// right part is an automaton.
std::optional<BitSet> followers(const Grammar& grammar, Symbol token);

}  // namespace readback::grammar

#pragma once

#include "regular/dfa.hpp"

namespace readback::scanner {

/// The automaton over bytes that accepts the UTF-8 of what `dfa` accepts, and no invalid sequence.
/// The states of `dfa` keep their numbers. If `dfa` is minimal, so is the result.
regular::Dfa over_utf8(const regular::Dfa& dfa);

}  // namespace readback::scanner

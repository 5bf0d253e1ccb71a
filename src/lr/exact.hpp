// The automatic method: the strength of LR(k) at about the size of LALR(1).
//
// It starts from ILALR(1). States are split where merged lookahead let a directive decide a contest
// that is none, and then where it makes a conflict that no stack has. A conflict that some stack
// has is given more lookahead, word by word, and stays only if a word of k tokens is still
// contested.
#pragma once

#include "lr/construct.hpp"

namespace readback::lr {

/// `construction.k` is at least 1. Throws LimitExceeded.
Parser exact_parser(const grammar::Grammar& author, const cfg::Grammar& grammar,
                    const Construction& construction, const Referee& referee, const Budget& budget);

}  // namespace readback::lr

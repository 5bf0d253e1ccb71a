// The scanner as code: a label for each state.
//
// The code starts at the label `scan` with `at` after the last token, and ends in `goto scanned`
// with `token`, `start` and `at` set. It knows only the straight way to a token. Wherever a match
// would have to back up, reaches an opener, or fails, it hands the token to the runtime's scanner.
#pragma once

#include "emit/code.hpp"
#include "scanner/scanner.hpp"

namespace readback::emit {

/// Writes statements to `body`, and the constants that they need to `constants`.
void write_direct_scanner(const scanner::Scanner& scanner, Code& constants, Code& body);

}  // namespace readback::emit

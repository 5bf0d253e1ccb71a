// What `%expect` and mid-rule actions make of a grammar, which takes a parser to tell.
//
// Bison turns each mid-rule action into an empty rule. Most of those have no bearing on what is
// accepted, and would only clutter the tree. So the conflicts are counted with all of them, and
// then only those that have a part in a conflict stay.
#pragma once

#include <optional>
#include <string>

#include "grammar/grammar.hpp"
#include "support/limits.hpp"
#include "text/report.hpp"

namespace readback::library {

/// As `grammar::resolve`. It also marks the actions in `document` that stay, and says in the
/// grammar how conflicts are settled. Throws LimitExceeded.
std::optional<grammar::Grammar> resolve_as_expected(grammar::Document& document,
                                                    const std::optional<std::string>& start,
                                                    const Budget& budget,
                                                    text::Diagnostics& diagnostics);

}  // namespace readback::library

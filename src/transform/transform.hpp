// Rewrites a grammar towards LL(1). The language stays; the trees do not.
#pragma once

#include <optional>
#include <string>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::transform {

struct Steps {
  bool left_recursion = true;
  bool common_prefixes = true;
};

/// The document must resolve with `start`. Rules that need nothing are kept as they are, and a
/// grammar in BNF stays in BNF. Warns of directives that now speak of other rules than they did.
/// Throws text::Failure at a limit.
grammar::Document rewrite(grammar::Document document, const std::optional<std::string>& start,
                          Steps steps, text::Diagnostics& diagnostics);

}  // namespace readback::transform

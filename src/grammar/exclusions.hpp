// `%exclude` in a syntax rule. Within tokens it is applied where their patterns are made.
#pragma once

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// Where rules read single characters, turns such exclusions into differences. A rule on the way to
/// the part gets a copy if it is used elsewhere too. Those that cannot be applied stay as they are.
void exclude_in_syntax(Document& document, text::Diagnostics& diagnostics);

}  // namespace readback::grammar

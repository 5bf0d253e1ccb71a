// What a binding changes in the rules that it imports, and what a bare report gets in its place.
#pragma once

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// A document that has no replacements, no rules in prose and no bare keywords left. In a bare
/// report, each name that is not defined has become an external token. Throws text::Failure.
Document apply_binding(Document document, text::Diagnostics& diagnostics);

}  // namespace readback::grammar

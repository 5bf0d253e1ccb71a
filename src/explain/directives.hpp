#pragma once

#include "explain/subject.hpp"
#include "lr/construct.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// Warns of directives that settle nothing, and of those that are found to lose valid input.
void check_directives(const Subject& subject, const lr::Parser& parser,
                      text::Diagnostics& diagnostics);

}  // namespace readback::explain

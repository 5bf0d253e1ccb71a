#pragma once

#include "explain/subject.hpp"
#include "ll/table.hpp"
#include "lr/construct.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// Warns of directives that settle nothing, and of the input and the rules that they lose.
void check_directives(const Subject& subject, const lr::Parser& parser,
                      text::Diagnostics& diagnostics);

/// The same for a predictive table without conflicts.
void check_directives(const Subject& subject, const ll::Table& table, const Budget& budget,
                      text::Diagnostics& diagnostics);

}  // namespace readback::explain

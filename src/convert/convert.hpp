// A grammar in another notation.
#pragma once

#include <string>

#include "grammar/document.hpp"
#include "notation/load.hpp"
#include "text/report.hpp"

namespace readback::convert {

/// One file with the document's language. The document must resolve, and `target` be our own
/// notation, ISO, W3C, ABNF or yacc. What the target cannot say goes into an annex, and a warning
/// tells what other tools will miss. Throws text::Failure at a limit.
std::string write(const grammar::Document& document, notation::Notation target,
                  text::Diagnostics& diagnostics);

}  // namespace readback::convert

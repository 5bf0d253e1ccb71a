// Writes a grammar in Readback's own notation.
#pragma once

#include <string>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::notation {

/// One file with no imports that has the document's language, tokens and directives. The document
/// must resolve. Warns of what the notation cannot say. Throws text::Failure at a limit.
std::string write_native(const grammar::Document& document, text::Diagnostics& diagnostics);

}  // namespace readback::notation

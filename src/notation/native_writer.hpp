// Writes a grammar in Readback's own notation.
#pragma once

#include <string>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::notation {

/// One file with no imports that has the document's language, tokens and directives. The document
/// must resolve. Throws text::Failure at a limit.
std::string write_native(const grammar::Document& document);

/// Any part of a document that in_native_terms() has made.
std::string write_as_it_stands(const grammar::Document& document);

const char* directive_of(grammar::Fixity fixity);

}  // namespace readback::notation

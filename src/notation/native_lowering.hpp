// Other notations can say things that Readback's own says in another way.
#pragma once

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::notation {

/// A document for the same grammar, such as the reader of our own notation could have made: every
/// name and literal can be written, tokens are declared, and right parts have neither counts nor
/// differences. The binding is applied. The document must resolve. Warns of what is lost. Throws
/// text::Failure at a limit.
grammar::Document in_native_terms(const grammar::Document& document,
                                  text::Diagnostics& diagnostics);

}  // namespace readback::notation

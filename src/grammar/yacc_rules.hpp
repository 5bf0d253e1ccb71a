// What Bison makes of a file's rules once all are read, and a binding has had its say.
#pragma once

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// Makes an empty rule of each mid-rule action that `is_rule`, and leaves out the alternatives that
/// match no input. The document has no mid-rule actions afterwards.
void complete_yacc_rules(Document& document, text::Diagnostics& diagnostics);

/// Lets the parser make up yacc's token 0 at the end of the input, unless a binding defines it.
void complete_token_zero(Document& document, text::Diagnostics& diagnostics);

}  // namespace readback::grammar

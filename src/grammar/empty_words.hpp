// Words such as `empty` may stand for the empty string, for a keyword or for a name. Which of these
// is known only when all files are read.
#pragma once

#include <set>
#include <string>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// Makes names of the document's `empty_words` that are `defined`, and tells how it reads the rest.
void settle_empty_words(Document& document, const std::set<std::string>& defined,
                        text::Diagnostics& diagnostics);

}  // namespace readback::grammar

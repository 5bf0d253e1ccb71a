// The invisible characters that come with a paste from a PDF or a web page.
#pragma once

#include <string>

#include "text/report.hpp"

namespace readback::text {

/// Adds a grammar's text to `sources` with blanks for no-break spaces, and without soft hyphens and
/// the like. Places are still those in the file. Warns where such a character may have been meant.
const Source& add_tidied(Sources& sources, std::string name, std::string text,
                         Diagnostics& warnings);

}  // namespace readback::text

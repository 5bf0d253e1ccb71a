// One reader for each notation. Each adds a source's content to a document, or throws
// text::Failure.
#pragma once

#include <functional>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::notation {

struct Reading {
  const text::Source& source;
  grammar::Document& document;
  text::Diagnostics& diagnostics;
  /// Adds another file to the document, at this point.
  std::function<void(const grammar::Name& file)> import;
};

void read_native(const Reading& reading);
void read_w3c(const Reading& reading);

}  // namespace readback::notation

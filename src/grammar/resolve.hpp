#pragma once

#include <optional>
#include <string>

#include "grammar/grammar.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// The grammar that a document means, or nothing if it has errors. `start` overrides the document's
/// start rule. Some errors are thrown as text::Failure.
std::optional<Grammar> resolve(const Document& document, const std::optional<std::string>& start,
                               text::Diagnostics& diagnostics);

}  // namespace readback::grammar

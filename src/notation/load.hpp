// From a file to a document: picks the notation and follows imports.
#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::notation {

enum class Notation : std::uint8_t { readback, wirth, iso, w3c, abnf, bnf, pgen, yacc };

/// Each notation with the name that users know it by.
std::vector<std::pair<std::string, Notation>> notation_names();

struct LoadOptions {
  std::optional<Notation> notation;  ///< of the first file; detected if absent, as for all others
  std::vector<std::filesystem::path> import_paths;
};

/// Reads `source` and, into `sources`, all that it imports. Throws text::Failure, or adds errors
/// to `diagnostics`, after which the document is incomplete.
grammar::Document load(const text::Source& source, const LoadOptions& options,
                       text::Sources& sources, text::Diagnostics& diagnostics);

}  // namespace readback::notation

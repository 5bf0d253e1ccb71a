// Reading sources.
#pragma once

#include <filesystem>
#include <string>

#include "text/report.hpp"

namespace readback::text {

/// Stops a little past the limit on a grammar's size. Throws Failure if the file cannot be read;
/// the error stands at `asked_at`, if that is a place.
std::string read_file(const std::filesystem::path& path, Span asked_at = {});

/// The text of a file in UTF-8, with LF for each line end. Throws Failure.
std::string text_of(const std::string& name, std::string bytes, Diagnostics& warnings);

/// Adds that text to `sources`, without what a paste has left in it. Throws Failure.
const Source& add_grammar(Sources& sources, const std::string& name, std::string bytes,
                          Diagnostics& warnings);

}  // namespace readback::text

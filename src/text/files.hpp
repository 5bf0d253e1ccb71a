// Reading sources and writing results.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "text/source.hpp"

namespace readback::text {

/// Adds `bytes` to `sources` as UTF-8 without a byte order mark. UTF-16 is recognised and
/// converted. Throws Failure if the bytes are neither.
const Source& add_source(Sources& sources, std::string name, std::string bytes);

/// Throws Failure if the file cannot be read; the error stands at `asked_at`, if that is a place.
const Source& read_source(Sources& sources, const std::filesystem::path& path, Span asked_at = {});

struct OutputFile {
  std::filesystem::path path;
  std::string content;
};

/// Writes all files beside their destinations and only then renames them into place, so that a
/// failure leaves earlier output whole. Throws Failure.
void write_atomically(const std::vector<OutputFile>& files);

}  // namespace readback::text

// Writing results.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace readback::text {

struct OutputFile {
  std::filesystem::path path;
  std::string content;
};

/// Writes all files beside their destinations and only then renames them into place, so that a
/// failure leaves earlier output whole. An interrupt waits until all are there. Throws Failure.
void write_atomically(const std::vector<OutputFile>& files);

}  // namespace readback::text

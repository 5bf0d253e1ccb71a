// Files that the build puts into the program; see cmake/embed.cmake.
#pragma once

#include <span>
#include <string_view>

namespace readback::emit {

struct EmbeddedFile {
  std::string_view name;
  std::string_view content;
};

/// The runtime's headers.
std::span<const EmbeddedFile> runtime_files();

/// The content of reserved_names.txt.
std::string_view reserved_names();

}  // namespace readback::emit

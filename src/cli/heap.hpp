#pragma once

#include <filesystem>

namespace readback::cli {

/// Building a large grammar's parser spends a third of its time on page faults. So for a large file
/// this asks for huge pages under the next part of the heap, where the C library allows.
void prepare_heap_for(const std::filesystem::path& grammar);

}  // namespace readback::cli

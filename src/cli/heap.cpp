#include "cli/heap.hpp"

#include <cstdlib>

#ifdef __GLIBC__
#include <malloc.h>
#endif

#include "readback/runtime/room.hpp"

namespace readback::cli {

void prepare_heap_for([[maybe_unused]] const std::filesystem::path& grammar) {
#ifdef __GLIBC__
  constexpr std::size_t kLargeFile = 64 << 10;
  constexpr int kPrepared = 40 << 20;
  constexpr int kMappedApart = 256 << 10;
  std::error_code code;
  if (std::filesystem::file_size(grammar, code) < kLargeFile || code) return;
  mallopt(M_MXFAST, 0);  // Gathering small blocks again costs more than keeping them apart saves.
  // A block that is freed again stays on top of the heap, untouched.
  mallopt(M_MMAP_MAX, 0);
  mallopt(M_TRIM_THRESHOLD, 2 * kPrepared);
  if (void* const block = std::malloc(kPrepared)) {
    runtime::detail::prefer_huge_pages(block, kPrepared);
    std::free(block);
  }
  mallopt(M_MMAP_MAX, 1 << 16);
  mallopt(M_MMAP_THRESHOLD, kMappedApart);
#endif
}

}  // namespace readback::cli

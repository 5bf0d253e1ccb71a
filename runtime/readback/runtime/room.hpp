// Memory for trees. A first parse is bound by how fast the system hands out fresh pages, so a large
// tree asks for huge ones.
#ifndef READBACK_RUNTIME_ROOM_HPP
#define READBACK_RUNTIME_ROOM_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <limits>

#ifdef __linux__
#include <sys/mman.h>
#endif

#include "compiler.hpp"
#include "nodes.hpp"

namespace readback::runtime::detail {

inline void prefer_huge_pages([[maybe_unused]] void* block, [[maybe_unused]] std::size_t bytes) {
#ifdef MADV_HUGEPAGE
  constexpr std::size_t kPage = 1 << 12;
  constexpr std::size_t kHugePage = 1 << 21;
  const std::size_t before = reinterpret_cast<std::uintptr_t>(block) % kPage;
  if (bytes >= 2 * kHugePage)
    madvise(static_cast<char*>(block) - before, before + bytes, MADV_HUGEPAGE);
#endif
}

/// Tests define this macro, so that a sanitizer sees each node that is written without a check.
#ifdef READBACK_SMALLEST_BUFFERS
inline constexpr bool kSmallestBuffers = true;
#else
inline constexpr bool kSmallestBuffers = false;
#endif

inline bool make_room(NodeBuffer& nodes, std::size_t capacity) {
  if (!nodes.resize(capacity)) return false;
  prefer_huge_pages(nodes.data(), capacity * sizeof(RawNode));
  return true;
}

/// Returns slot 0 of a new tree, or null if memory is short. The room for `likely` nodes costs
/// nothing until it is used.
inline RawNode* start_tree(NodeBuffer& nodes, std::size_t likely) {
  constexpr std::size_t kLeast = kSmallestBuffers ? 2 : 1024;
  constexpr std::size_t kMostAtOnce = kSmallestBuffers ? 0 : std::size_t{1} << 24;
  likely = std::min(likely, kMostAtOnce);
  if (nodes.capacity() < likely || kSmallestBuffers) make_room(nodes, kLeast + likely);
  if (nodes.capacity() == 0 && !make_room(nodes, kLeast)) return nullptr;
  *nodes.data() = {};
  return nodes.data();
}

/// Makes room for `slack` nodes after the one at `index`. Returns where that is now, or null if
/// there is no room to be had.
READBACK_COLD READBACK_NOINLINE inline RawNode* grow(NodeBuffer& nodes, std::ptrdiff_t index,
                                                     std::size_t slack) {
  constexpr std::size_t kMost = std::numeric_limits<std::int32_t>::max();
  const std::size_t least = static_cast<std::size_t>(index) + 1 + slack;
  const std::size_t ample = kSmallestBuffers ? 0 : std::min(2 * nodes.capacity(), kMost);
  const bool has_room = least <= kMost && make_room(nodes, std::max(least, ample));
  return has_room ? nodes.data() + index : nullptr;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_ROOM_HPP

// A directly coded scanner leaves the last kMargin bytes of the text to the tables. In return it
// need look for the end only once in kUncheckedBytes, and may read a whole vector from wherever it
// is.
#ifndef READBACK_RUNTIME_MARGIN_HPP
#define READBACK_RUNTIME_MARGIN_HPP

#include <cstddef>

namespace readback::runtime::detail {

inline constexpr std::size_t kUncheckedBytes = 24;
inline constexpr std::size_t kMostBranchingBytes = 12;
inline constexpr std::size_t kWidestVector = 32;
/// White space may be skipped by a few branches and a vector too far, and so may the run after it.
inline constexpr std::size_t kMargin =
    2 * kWidestVector + 2 * kMostBranchingBytes + kUncheckedBytes + 8;

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_MARGIN_HPP

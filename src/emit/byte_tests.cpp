#include "emit/byte_tests.hpp"

#include <fmt/ranges.h>

#include <algorithm>
#include <vector>

#include "support/sorted.hpp"

namespace readback::emit {
namespace {

struct VectorTest {
  std::vector<std::string> ranges;
  std::size_t instructions = 0;
};

/// Vectors compare signed bytes, so a range may wrap around, and one that ends where those do needs
/// no addition. Two that differ only as the cases of letters do are one.
VectorTest vector_test(const regular::RangeSet& bytes) {
  constexpr regular::Letter kCase = 0x20;
  std::vector<regular::Range> ranges = bytes.ranges();
  if (ranges.size() > 1 && bytes.least() == 0 && bytes.greatest() == 255) {
    ranges.front().low = ranges.back().low;
    ranges.pop_back();
  }
  VectorTest test;
  for (const auto& [low, high] : ranges) {
    const bool has_twin = low < high && low / kCase == high / kCase &&
                          contains(ranges, regular::Range{low ^ kCase, high ^ kCase});
    if (has_twin && (low & kCase) == 0) continue;
    test.ranges.push_back(fmt::format("Bytes<{}, {}{}>", low, high, has_twin ? ", true" : ""));
    test.instructions += has_twin ? 4 : low == high || low == 128 || high == 127 ? 2 : 3;
  }
  return test;
}

}  // namespace

std::string ByteTests::condition(const regular::RangeSet& bytes, std::string_view byte) {
  if (bytes.empty()) return "false";
  if (bytes.is_single()) return fmt::format("{} == {}", byte, bytes.least());
  if (bytes.ranges().size() == 1) {
    return fmt::format("Bytes<{}, {}>::contain({})", bytes.least(), bytes.greatest(), byte);
  }
  const std::uint32_t set = sets_.intern(bytes);
  return fmt::format("kByteSets[{} + {}] & {}", 256 * (set / 8), byte, 1U << (set % 8));
}

std::optional<std::string> ByteTests::run(const regular::RangeSet& bytes) {
  constexpr std::size_t kMostInstructions = 18;
  const VectorTest inside = vector_test(bytes);
  const VectorTest outside = vector_test(regular::RangeSet(0, 255) - bytes);
  const VectorTest& best = inside.instructions < outside.instructions ? inside : outside;
  if (best.ranges.empty() || best.instructions > kMostInstructions) return std::nullopt;
  return fmt::format("Run{}", runs_.intern(fmt::format("Run<{}, {}>", &best == &inside,
                                                       fmt::join(best.ranges, ", "))));
}

void ByteTests::write(Code& constants) const {
  for (const std::uint32_t run : indices(runs_))
    constants.line("using Run{} = {};", run, runs_[run]);
  std::vector<std::uint32_t> bits(256 * ((sets_.size() + 7) / 8));
  for (const std::uint32_t set : indices(sets_)) {
    for (regular::Letter byte = 0; byte < 256; ++byte) {
      if (sets_[set].contains(byte)) bits[256 * (set / 8) + byte] |= 1U << (set % 8);
    }
  }
  constants.numbers("std::uint8_t", "kByteSets", bits);
}

}  // namespace readback::emit

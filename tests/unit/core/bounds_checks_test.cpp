#include "emit/bounds_checks.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <optional>

#include "support/random_grammar.hpp"

namespace readback::testing {
namespace {

/// The longest path that passes no check, by Bellman and Ford. There is none if a cycle moves.
std::optional<std::size_t> longest_unchecked_path(const std::vector<emit::Stretch>& stretches,
                                                  const std::vector<bool>& checked) {
  std::vector<std::size_t> longest(checked.size());
  for (std::size_t round = 0; round <= checked.size() + 1; ++round) {
    const std::vector<std::size_t> before = longest;
    for (const auto& [from, to, length] : stretches)
      longest[from] = std::max(longest[from], length + (checked[to] ? 0 : before[to]));
    if (longest == before) return std::ranges::max(longest);
  }
  return std::nullopt;
}

TEST(BoundsChecks, NoPathIsLongerThanTheSlack) {
  for (int seed = 0; seed < 3000; ++seed) {
    SCOPED_TRACE(seed);
    Random random(seed);
    const std::uint32_t labels = 1 + random.below(14);
    const std::size_t most = 1 + random.below(12);
    std::vector<bool> given(labels);
    for (std::uint32_t label = 0; label < labels; ++label) given[label] = random.below(6) == 0;
    std::vector<emit::Stretch> stretches(random.below(2 * labels + 1));
    std::size_t longest_stretch = 0;
    for (emit::Stretch& each : stretches) {
      each = {random.below(labels), random.below(labels), random.below(2) * random.below(6)};
      longest_stretch = std::max(longest_stretch, each.length);
    }

    std::vector<bool> checked = given;
    const std::size_t slack = emit::place_checks(stretches, most, checked);
    EXPECT_LE(longest_unchecked_path(stretches, checked).value_or(slack + 1), slack);
    EXPECT_LE(slack, std::max(most, longest_stretch));
    for (std::uint32_t label = 0; label < labels; ++label) EXPECT_GE(checked[label], given[label]);
    if (longest_unchecked_path(stretches, given).value_or(most + 1) <= most) {
      EXPECT_EQ(checked, given);
    }
  }
}

}  // namespace
}  // namespace readback::testing

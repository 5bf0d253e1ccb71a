// Searches for two paths through a reading graph that read the same word.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "regular/reading_graph.hpp"

namespace readback::regular {

struct TwoPaths {
  State from = kNone;
  State to = kNone;
  std::vector<Letter> word;
  std::vector<std::uint32_t> one;  ///< at each fork in turn, the index of the branch taken
  std::vector<std::uint32_t> other;
  bool same_positions = true;  ///< whether they read each letter at the same leaf
};

/// Two paths from the start to the end, for a shortest word. All of these throw LimitExceeded.
std::optional<TwoPaths> two_readings(const ReadingGraph& graph);

/// The same, for paths that read some letter at different leaves: weak ambiguity.
std::optional<TwoPaths> two_position_sequences(const ReadingGraph& graph);

/// Two paths that part at any fork and meet again anywhere.
std::optional<TwoPaths> rejoining_paths(const ReadingGraph& graph);

}  // namespace readback::regular

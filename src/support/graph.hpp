// Algorithms on directed graphs whose vertices are numbered from 0.
#pragma once

#include <cstdint>
#include <vector>

#include "support/bit_set.hpp"

namespace readback {

/// The successors of each vertex.
using Graph = std::vector<std::vector<std::uint32_t>>;

std::vector<bool> reachable(const Graph& graph, std::vector<std::uint32_t> roots);

/// The strongly connected components; each comes after all that it can reach.
std::vector<std::vector<std::uint32_t>> components(const Graph& graph);

std::vector<bool> on_cycle(const Graph& graph);

/// Adds to each vertex's set the sets of all vertices that it can reach, with one union an edge.
void propagate(const Graph& graph, std::vector<BitSet>& sets);

}  // namespace readback

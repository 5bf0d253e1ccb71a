// The minimisation of deterministic automata, for scanners, LR machines and tables alike.
#pragma once

#include <cstdint>
#include <vector>

namespace readback {

struct LabelledEdge {
  std::uint32_t from;
  std::uint32_t label;
  std::uint32_t to;
};

/// The coarsest partition in which two vertices of a block have the same colour, and for each label
/// either no edge or edges into the same block. No vertex may have two edges with one label.
/// Returns each vertex's block; blocks are numbered in the order of their first vertices.
/// Takes O(m log n) steps for m edges and n vertices.
std::vector<std::uint32_t> coarsest_partition(const std::vector<std::uint32_t>& colours,
                                              const std::vector<LabelledEdge>& edges);

}  // namespace readback

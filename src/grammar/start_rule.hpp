#pragma once

#include <cstdint>
#include <vector>

#include "support/graph.hpp"

namespace readback::grammar {

/// The rule that a printed grammar most likely starts with. Reports often begin with their tokens
/// or types, or go by the alphabet. `candidates` are in the order of the text, and not empty.
std::uint32_t likely_start_rule(const Graph& uses, const std::vector<std::uint32_t>& candidates);

}  // namespace readback::grammar

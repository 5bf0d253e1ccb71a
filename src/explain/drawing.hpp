// Two trees, drawn as brackets under their leaves.
//
//     "i" "i" S "e" S        "i" "i" S "e" S
//         └─── S ───┘            └ S ┘
//     └───── S ─────┘        └───── S ─────┘
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "readback/text/diagnostic.hpp"

namespace readback::explain {

using SketchNode = Finding::Node;

/// A tree whose nodes come after their children, so that the root is last.
using Sketch = std::vector<SketchNode>;

/// Side by side if there is room, else one under the other.
std::string draw(const std::array<Sketch, 2>& sketches);

}  // namespace readback::explain

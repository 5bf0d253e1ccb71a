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

namespace readback::explain {

struct SketchNode {
  std::string label;
  std::vector<std::uint32_t> children;  ///< none for a leaf
};

/// A tree whose nodes come after their children, so that the root is last.
using Sketch = std::vector<SketchNode>;

/// Side by side if there is room, else one under the other.
std::string draw(const std::array<Sketch, 2>& sketches);

}  // namespace readback::explain

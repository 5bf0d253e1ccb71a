// The table with which `readback parse` trades memory for speed.
#pragma once

#include <cstdint>
#include <vector>

#include "readback/runtime/lr_driver.hpp"
#include "tables/packing.hpp"

namespace readback::tables {

/// Owns what a runtime::detail::ForwardTable views. It is empty for a large program, or another
/// packing.
class ForwardCells {
 public:
  ForwardCells(const PackedProgram& packed, std::uint32_t token_count);

  runtime::detail::ForwardTable view() const { return {cells_, cells_.empty() ? 0 : width_}; }

 private:
  std::uint32_t width_;
  std::vector<runtime::detail::Step<std::uint32_t>> cells_;
};

}  // namespace readback::tables

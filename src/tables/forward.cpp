#include "tables/forward.hpp"

namespace readback::tables {

ForwardCells::ForwardCells(const PackedProgram& packed, std::uint32_t token_count)
    : width_(token_count + 1) {  // with the one for text that is no token
  constexpr std::size_t kMostCells = 1 << 17;
  if (packed.packing != Packing::displacement || packed.first_steps.size() * width_ > kMostCells)
    return;
  cells_.reserve(packed.first_steps.size() * width_);
  const auto tables = packed.displaced();
  for (const std::uint32_t first : tables.first_steps) {
    const auto test = tables.steps[first];
    const bool tests = test.op == Op::test_token && test.argument == 0;
    for (std::uint32_t token = 0; token < width_; ++token) {
      auto& cell =
          cells_.emplace_back(tests ? tables.steps[tables.rows.look_up(test, token)] : test);
      if (cell.op == Op::shift) cell.next = cell.argument * width_;
    }
  }
}

}  // namespace readback::tables

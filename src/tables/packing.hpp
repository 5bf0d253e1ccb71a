// A program's sparse rows, packed for the runtime (appendix A.1).
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "readback/runtime/steps.hpp"
#include "tables/program.hpp"

namespace readback::tables {

enum class Packing : std::uint8_t { displacement, row_column };

/// Owns what runtime::detail::StepTables view. The fields are as described there.
struct PackedProgram {
  Packing packing = Packing::displacement;
  std::vector<std::uint32_t> first_steps;
  /// The program's under their numbers, and then the tests of inherited rows; see inheritance.hpp.
  std::vector<runtime::detail::Step<std::uint32_t>> steps;
  std::uint32_t lookahead = 1;

  std::vector<std::uint32_t> values;
  std::vector<std::uint32_t> keys;  ///< by displacement only

  // By rows and columns only.
  std::vector<std::uint32_t> row_starts;
  std::vector<std::uint32_t> columns;
  std::vector<std::uint32_t> mask_starts;
  std::vector<std::uint8_t> masks;

  /// 2 if all numbers fit into 16 bits, else 4.
  std::size_t cell_bytes() const;
  /// The size of the tables in generated code.
  std::size_t bytes() const;

  runtime::detail::StepTables<std::uint32_t> displaced() const {
    return {first_steps, steps, {keys, values}, lookahead};
  }
  runtime::detail::StepTables<std::uint32_t, runtime::detail::MergedRows<std::uint32_t>> merged()
      const {
    return {first_steps, steps, {row_starts, columns, values, mask_starts, masks}, lookahead};
  }
};

PackedProgram pack(const Program& program, Packing packing);

}  // namespace readback::tables

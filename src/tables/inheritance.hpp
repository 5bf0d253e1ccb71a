// Rows that hold only their differences from another row.
//
// Where hundreds of keywords can be names, hundreds of states have nearly the same row of tokens.
// No new kind of table is needed for that. A test that does not find its key goes on with its next
// step, and that can be the same test with the parent's row, which is stored once for all its
// heirs.
#pragma once

#include <cstdint>
#include <vector>

#include "support/interner.hpp"
#include "tables/program.hpp"

namespace readback::tables {

/// A step that names its row.
using RowStep = runtime::detail::Step<std::uint32_t>;

struct SharedRows {
  std::vector<RowStep> steps;  ///< the program's under their numbers, and then further tests
  Interner<Row> rows;
};

/// Equal rows are one. In a large LR program similar rows also inherit from each other, at the
/// price of up to three more look-ups in a test.
SharedRows share_rows(const Program& program);

}  // namespace readback::tables

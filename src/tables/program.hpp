// An LR parser as a graph of steps: forward tables, decision trees and readback automata in one.
// See runtime/steps.hpp for what each step does.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "lr/construct.hpp"
#include "readback/runtime/steps.hpp"
#include "tables/labels.hpp"

namespace readback::tables {

using runtime::detail::Op;

/// Ascending keys with their values.
using Row = std::vector<std::pair<std::uint32_t, std::uint32_t>>;

struct Step {
  Op op = Op::error;
  std::uint32_t argument = 0;
  std::uint32_t next = 0;
  Row row;

  bool is_test() const { return op >= Op::test_token; }
  bool operator==(const Step&) const = default;
  std::size_t hash() const { return hash_of(op, argument, next, row); }
};

/// What can lie on the stack.
struct StackEntry {
  std::uint32_t state;
  Symbol symbol;
  std::vector<std::uint32_t> labels;  ///< all that readback may give its node, ascending
};

/// Its states are those of the machine that visible symbols lead to; the others only ever are on
/// top of the stack in the midst of a readback, which the steps spell out.
struct Program {
  std::vector<Step> steps;  ///< step 0 is the error
  std::vector<std::uint32_t> first_steps;
  std::vector<lr::StateId> machine_states;
  std::vector<StackEntry> entries;  ///< the bottom of the stack first
  std::uint32_t symbol_count = 0;   ///< of those that can be on the stack
  std::uint32_t lookahead = 1;

  bool has(Op op) const { return std::ranges::find(steps, op, &Step::op) != steps.end(); }
};

/// Conflicts become forks.
Program assemble(const cfg::Grammar& grammar, const lr::Parser& parser, const Labels& labels);

}  // namespace readback::tables

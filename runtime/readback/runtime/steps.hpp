// The one table model of every LR method: a graph of steps.
//
// Each state has a first step. Tests look at the input or down the stack until one action is left
// (appendix A's decision trees). A handle is read back by `take` steps, with tests between them
// wherever the right part's automaton could have come two ways, and ends in a `finish`.
#ifndef READBACK_RUNTIME_STEPS_HPP
#define READBACK_RUNTIME_STEPS_HPP

#include <cstddef>
#include <cstdint>
#include <span>

namespace readback::runtime::detail {

enum class Op : std::uint8_t {
  error,
  accept,
  shift,   ///< push the token; the argument is the next state
  take,    ///< pop a symbol and give its node the argument as label; go on with `next`
  finish,  ///< push the rule that the argument names; the row maps the top state to the next
  insert,  ///< like `finish` with nothing taken, for a token that the input leaves out
  fork,    ///< a conflict: go on with both the argument and `next`; the same step means two ways to
           ///< it
  test_token,   ///< the row maps the token that many places ahead to a step
  test_state,   ///< the row maps the state that deep in the stack to a step
  test_symbol,  ///< the row maps the symbol that deep in the stack to a step
};

template <class Cell>
struct Step {
  Op op;
  Cell argument;
  Cell row;
  Cell next;  ///< also what a row gives for a key that it lacks
};

/// Sparse rows laid over one another, each at an offset of its own.
template <class Cell>
struct DisplacedRows {
  std::span<const Cell> keys;
  std::span<const Cell> values;

  std::uint32_t look_up(const Step<Cell>& step, std::uint32_t key) const {
    const std::size_t slot = std::size_t{step.row} + key;
    return slot < keys.size() && keys[slot] == key ? values[slot] : step.next;
  }
};

/// Sparse rows merged with one another, and then their columns. Bits tell which keys a row has.
template <class Cell>
struct MergedRows {
  std::span<const Cell> row_starts;
  std::span<const Cell> columns;
  std::span<const Cell> values;
  std::span<const Cell> mask_starts;  ///< one more than there are rows
  std::span<const std::uint8_t> masks;

  std::uint32_t look_up(const Step<Cell>& step, std::uint32_t key) const {
    const std::size_t byte = std::size_t{mask_starts[step.row]} + key / 8;
    const bool has = byte < mask_starts[step.row + 1U] && ((masks[byte] >> (key % 8)) & 1) != 0;
    return has ? values[std::size_t{row_starts[step.row]} + columns[key]] : step.next;
  }
};

template <class Cell, class Rows = DisplacedRows<Cell>>
struct StepTables {
  std::span<const Cell> first_steps;
  std::span<const Step<Cell>> steps;
  Rows rows;
  std::uint32_t lookahead;  ///< the most tokens that any decision looks at
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_STEPS_HPP

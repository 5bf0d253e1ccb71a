#pragma once

#include <cstdint>
#include <vector>

#include "tables/program.hpp"

namespace readback::tables {

/// Whether a transition on the symbol leaves an entry on a running parser's stack.
inline bool is_stacked(const cfg::Grammar& grammar, Symbol symbol) {
  return grammar.is_visible(symbol) && symbol != kEndOfInput;
}

/// All that can lie on the stack, ascending. `numbers` has each state's number in the program.
std::vector<StackEntry> stack_entries(const cfg::Grammar& grammar, const lr::Parser& parser,
                                      const Labels& labels,
                                      const std::vector<std::uint32_t>& numbers);

}  // namespace readback::tables

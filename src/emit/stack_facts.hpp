// What holds for a program's stack and steps, whatever the input.
#pragma once

#include <cstdint>
#include <vector>

#include "cfg/grammar.hpp"
#include "support/graph.hpp"
#include "tables/program.hpp"

namespace readback::emit {

struct StackFacts {
  StackFacts(const cfg::Grammar& grammar, const tables::Program& program);

  /// The state and the symbol must go together.
  std::uint32_t entry_of(std::uint32_t state, std::uint32_t symbol) const;
  /// The label that an entry's node has until readback says otherwise.
  std::uint32_t guess(std::uint32_t entry) const;

  const std::vector<tables::StackEntry>& entries;
  Graph of_state;   ///< the entries with each state
  Graph of_symbol;  ///< and with each symbol
  bool has_forks;
  /// The labels that a node may not have yet when readback gives them. A readback that ends at a
  /// fork leaves wrong ones behind.
  BitSet stored;
  std::vector<bool> may_start_empty;  ///< for each symbol: whether its first node can be empty
  std::vector<bool> needs_token;  ///< for each step: whether it may before the next handle's end
};

}  // namespace readback::emit

// Tokens with a simple way through the automaton, which code can take with few branches or none.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "scanner/scanner.hpp"

namespace readback::emit {

/// One of `first`, and then a run of `loop` if that is not empty. It is the token if `closer` comes
/// next; or without one, if none of `further` does.
struct Shortcut {
  std::uint32_t token;
  regular::State state;  ///< after the first byte
  regular::RangeSet first;
  regular::RangeSet loop = {};
  std::optional<regular::Letter> closer = {};
  regular::RangeSet further = {};

  // No processor can guess these, so they are taken without a branch.
  std::optional<regular::Letter> sign = {};   ///< may stand before the first byte
  std::optional<regular::Letter> joint = {};  ///< may stand once within the run, as a point does

  regular::RangeSet starts() const { return sign ? first | regular::RangeSet(*sign) : first; }
};

/// The bytes by the state that they lead to.
using Branches = std::map<regular::State, regular::RangeSet>;
Branches branches_of(const regular::Dfa& dfa, regular::State state);

/// No two start with the same byte.
std::vector<Shortcut> find_shortcuts(const scanner::Scanner& scanner);

}  // namespace readback::emit

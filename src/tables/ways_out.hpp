// What error repair needs to bring any stack to the end of a sentence. See runtime/completion.hpp.
#pragma once

#include <cstdint>
#include <vector>

#include "tables/program.hpp"

namespace readback::tables {

/// For each state, a shortest word for the rest of each item in its kernel.
struct WaysOut {
  WaysOut(const cfg::Grammar& grammar, const lr::Machine& machine, const Program& program);

  // See runtime::detail::Syntax.
  std::vector<std::uint32_t> starts;
  std::vector<std::uint16_t> words;
};

}  // namespace readback::tables

// A parse, step by step. The steps are those of the tables that `parse` and generated code run.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "library/executable.hpp"

namespace readback::library {

/// A configuration and what the parser does in it. No part grows with the input.
struct TraceStep {
  std::string stack;  ///< its top on the right
  std::string input;
  std::string action;

  runtime::Span token = {};  ///< the next one
  /// How many nodes of the tree are made: in post-order by an LR parser, else in pre-order.
  std::uint32_t nodes = 0;

  /// Of an LR parser's stack: its height, which counts the start state, and its top entry.
  std::uint32_t height = 0;
  Symbol symbol = {};
  lr::StateId state = {};
};

using TraceSink = std::function<void(const TraceStep&)>;

/// `names` has an entry for each symbol of the analysis' representation.
void trace(const Analysis& analysis, const Executable& parser,
           const std::vector<std::string>& names, std::string_view text, const TraceSink& sink);

}  // namespace readback::library

// What `parse --trace` prints.
#pragma once

#include <functional>

#include "library/trace.hpp"
#include "readback/runtime/tree.hpp"

namespace readback::cli {

/// Parses one input anew, and hands each step to the sink.
using Replay = std::function<void(const library::TraceSink&)>;

/// Stack, input and action in columns under a heading.
void print_trace(const Replay& replay);

/// One line: the tree's root with the key "trace" added, or that key alone if there is no tree.
void print_traced_json(const Replay& replay, const runtime::Tree& tree, bool flat);

}  // namespace readback::cli

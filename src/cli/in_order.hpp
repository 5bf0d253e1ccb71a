// Many inputs on all cores.
#pragma once

#include <functional>
#include <ostream>

#include "cli/command.hpp"

namespace readback::cli {

/// Does job number `index`, and writes its results and its messages.
using Job = std::function<ExitStatus(std::size_t index, std::ostream& out, std::ostream& errors)>;

/// Runs `count` jobs, with the output as if one ran after the other, and returns the worst status.
/// Each thread calls `make_job` once.
ExitStatus run_in_order(std::size_t count, const std::function<Job()>& make_job);

}  // namespace readback::cli

#pragma once

#include <string>
#include <vector>

#include "explain/causes.hpp"
#include "explain/change.hpp"

namespace readback::explain {

struct Proposal {
  Change change;
  std::string advice;  ///< a sentence that leads up to the lines
};

/// Directives that fit the cause, the most usual first.
std::vector<Proposal> propose_directives(const Workshop& workshop, const Cause& cause);

}  // namespace readback::explain

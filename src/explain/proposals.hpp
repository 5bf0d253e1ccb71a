#pragma once

#include <string>
#include <vector>

#include "explain/causes.hpp"
#include "explain/change.hpp"

namespace readback::explain {

struct Proposal {
  Change change;
  std::string advice;  ///< a sentence that leads up to the lines
  /// If it decides between two rules: the one that wins, and the other.
  Symbol winner = {};
  Symbol loser = {};

  bool opposes(const Proposal& other) const { return winner.exists() && winner == other.loser; }
};

/// Directives that fit the cause, the most usual first.
std::vector<Proposal> propose_directives(const Workshop& workshop, const Cause& cause);

}  // namespace readback::explain

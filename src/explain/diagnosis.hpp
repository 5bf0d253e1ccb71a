// What the searches find out about the causes of conflicts.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "explain/causes.hpp"
#include "explain/drawing.hpp"
#include "explain/forks.hpp"

namespace readback::explain {

struct Ambiguity {
  std::string input;
  std::array<Sketch, 2> trees;  ///< by the first action, and by the second
};

struct Diagnosis {
  const Cause::Member* member = nullptr;  ///< the one that the examples are about
  std::optional<Ambiguity> ambiguity;
  Likeness likeness;  ///< if there is no ambiguity: the greatest of all members
};

/// One for each cause. They share the steps.
std::vector<Diagnosis> diagnose(Workshop& workshop, const std::vector<Cause>& causes, Steps& steps);

}  // namespace readback::explain

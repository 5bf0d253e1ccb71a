#pragma once

#include <array>
#include <optional>
#include <vector>

#include "explain/drawing.hpp"
#include "explain/runs.hpp"
#include "explain/subject.hpp"

namespace readback::explain {

/// The smallest part in which the trees of two runs differ, with the subtrees that they share as
/// leaves. Nothing if the trees have the same rules over the same tokens.
std::optional<std::array<Sketch, 2>> difference(const Subject& subject,
                                                const std::vector<Symbol>& input,
                                                const std::array<Run, 2>& runs);

}  // namespace readback::explain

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

/// The trees of two inputs whose runs part after `read` tokens, from there to the first token in
/// which the inputs differ. Subtrees that they share, or that come later, are leaves.
std::array<Sketch, 2> trees_of_fork(const Subject& subject,
                                    const std::array<std::vector<Symbol>, 2>& inputs,
                                    const std::array<Run, 2>& runs, std::size_t read);

}  // namespace readback::explain

// Inputs that take an action within each of the rules that can surround it.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "explain/workshop.hpp"

namespace readback::explain {

/// Shows `visit` inputs with a tree that takes the clash's second action after `read` tokens, until
/// it returns true. Each passes through another place in the rules on the way out, the nearest
/// first.
void find_surroundings(
    Workshop& workshop, const Clash& clash,
    const std::function<bool(std::vector<Symbol> input, std::size_t read)>& visit, Steps& steps);

}  // namespace readback::explain

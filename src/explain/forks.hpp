// Inputs that agree up to a clash and for some tokens after it, and then need different actions.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "explain/workshop.hpp"

namespace readback::explain {

struct Fork {
  std::vector<Symbol> stack;      ///< at the clash
  std::array<Phrase, 2> sequels;  ///< for each action, a rest of the input that needs it
};

/// Shows `visit` forks whose sequels start with the lookahead, until it returns true. Each has
/// another place in the rules where the second action reads the lookahead. If there is no call and
/// steps are left, there is no such fork.
void find_forks(Workshop& workshop, const Clash& clash, const Lookahead& lookahead,
                const std::function<bool(const Fork&)>& visit, Steps& steps);

/// For how long the two actions of a clash can look alike.
struct Likeness {
  /// For 1, 2 and more tokens, a fork whose sequels share that many.
  std::vector<Fork> forks;
  /// There is none for more, so one token more than these tells the actions apart in every stack.
  bool is_all = false;
  /// The last shares as many tokens as a parser can look at, or all up to the end of the input.
  bool is_beyond_reach = false;
};

/// Looks no further than any parser can.
Likeness measure_likeness(Workshop& workshop, const Clash& clash, Steps& steps);

}  // namespace readback::explain

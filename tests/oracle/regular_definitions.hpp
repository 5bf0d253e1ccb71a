// Properties of regular expressions, decided straight from their definitions.
#pragma once

#include <cstdint>

#include "regular/automaton.hpp"

namespace readback::oracle::patterns {

/// Glushkov's construction with plain sets, and the normal forms as §9.2 defines them.
struct Textbook {
  regular::Automaton glushkov;
  bool epsilon_normal = true;
  bool star_normal = true;
  bool deterministic = true;
};
Textbook textbook(const regular::Expression& expression);

/// Weber and Seidl's criteria, tried on all pairs of states of an automaton without ε-moves or
/// useless states. Gives the degree, 0 for bounded growth, or kNone for exponential growth.
std::uint32_t naive_degree(const regular::Automaton& automaton);

}  // namespace readback::oracle::patterns

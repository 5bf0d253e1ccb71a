// An expression as a graph of forks and reads, whose paths are its readings.
#pragma once

#include <cstdint>
#include <initializer_list>
#include <optional>
#include <vector>

#include "regular/automaton.hpp"

namespace readback::regular {

/// It has as many edges as the expression has parts, where a Glushkov automaton can have the square
/// of that, so that even its product with itself is only quadratic. It points into the expression.
struct ReadingGraph {
  enum class Role : std::uint8_t { end, read, fork };
  static constexpr State kEnd = 0;

  State start = kEnd;
  Graph next;
  std::vector<Role> roles;
  std::vector<const Expression*> parts;  ///< for each state, the leaf it reads or what it forks for

  bool reads(State state) const { return roles[state] == Role::read; }
  bool forks(State state) const { return roles[state] == Role::fork; }
  const RangeSet& letters(State state) const { return parts[state]->letters; }

  /// The least letter that all of these reads take, or kNone.
  Letter common_letter(std::initializer_list<State> states) const;

  /// Whether paths at the two states may still go on side by side, or end together.
  bool compatible(State one, State other) const {
    if (forks(one) || forks(other)) return true;
    return reads(one) && reads(other) ? letters(one).intersects(letters(other)) : one == other;
  }
};

/// All readings of an unrolled expression without differences. A choice forks to its alternatives
/// in order. An option, or an iteration past the least count, forks to its body and then past it.
ReadingGraph all_readings(const Expression& expression);

/// The readings in which every iteration past the least count, and the one before it, matches
/// something. Each cycle of this graph reads a letter.
ReadingGraph advancing_readings(const Expression& expression);

/// Two leaves that can read the same letter after the same position, or at the start.
struct Competition {
  const Expression* one;
  const Expression* other;
  Letter letter;
};

/// None if the Glushkov automaton is deterministic. Throws LimitExceeded.
std::optional<Competition> competing_positions(const ReadingGraph& graph);

}  // namespace readback::regular

// Small patterns over a and b, and their readings counted word by word.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "regular/automaton.hpp"
#include "regular/reading_graph.hpp"

namespace readback::oracle::patterns {

/// All patterns of up to four nodes, all of up to six without counts and classes, and some larger.
const std::vector<std::string>& small_patterns();
regular::Expression expression_of(const std::string& pattern);

/// All words of up to five letters, the shorter first.
const std::vector<std::string>& short_words();

/// A number for each of the short words. kMany stands for any larger number, and for infinity.
using Counts = std::vector<std::uint64_t>;
inline constexpr std::uint64_t kMany = 1'000'000;

enum class Iterations : std::uint8_t { all, advancing };
Counts count_readings(const regular::Expression& expression, Iterations which = Iterations::all);
Counts at_most(std::uint64_t most, Counts counts);

/// The accepting paths of an automaton, which may have ε-moves and cycles of them, up to `most`.
std::uint64_t count_paths(const regular::Automaton& automaton, const std::string& word,
                          std::uint64_t most);
Counts count_paths(const regular::Automaton& automaton, std::uint64_t most);
regular::Automaton automaton_of(const regular::ReadingGraph& graph);

}  // namespace readback::oracle::patterns

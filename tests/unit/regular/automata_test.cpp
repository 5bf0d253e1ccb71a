// The constructions of automata on small patterns, against counting.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <utility>

#include "oracle/reading_counts.hpp"
#include "regular/ambiguity.hpp"
#include "regular/dfa.hpp"
#include "regular/equivalent.hpp"
#include "regular/two_paths.hpp"
#include "support/random_grammar.hpp"

namespace readback::oracle::patterns {
namespace {

/// The word's colour from `state` on; kNone is the state that accepts nothing.
std::uint64_t colour_after(const regular::Dfa& dfa, regular::State state, const std::string& word) {
  for (const char letter : word) {
    if (state != kNone) state = dfa.step(state, static_cast<regular::Letter>(letter));
  }
  return state == kNone ? 0 : dfa.states[state].colour;
}

Counts accepted_by(const regular::Dfa& dfa) {
  Counts counts;
  for (const std::string& word : short_words()) counts.push_back(colour_after(dfa, 0, word));
  return counts;
}

/// Moore's refinement, with the state that accepts nothing as the last.
std::size_t distinguishable_states(const regular::Dfa& dfa) {
  const regular::State dead = size32(dfa.states);
  std::vector<std::size_t> blocks(dead + 1);
  for (const regular::State state : indices(dfa.states)) blocks[state] = dfa.states[state].colour;
  for (std::size_t count = 0;;) {
    std::map<std::vector<std::size_t>, std::size_t> numbers;
    const std::vector<std::size_t> old = blocks;
    for (const regular::State state : indices(old)) {
      const auto after = [&](regular::Letter letter) {
        return old[state == dead ? dead : std::min(dfa.step(state, letter), dead)];
      };
      blocks[state] =
          numbers.insert({{old[state], after('a'), after('b')}, numbers.size()}).first->second;
    }
    if (std::exchange(count, numbers.size()) == numbers.size()) return count;
  }
}

/// A test's share of the small patterns; the verdicts are tested on all of them.
std::vector<std::string> every(std::size_t stride) {
  std::vector<std::string> sample;
  for (std::size_t i = 0; i < small_patterns().size(); i += stride) {
    sample.push_back(small_patterns()[i]);
  }
  return sample;
}

TEST(Automata, HaveAsManyPathsAsTheExpressionHasReadings) {
  for (const std::string& pattern : every(5)) {
    const regular::Expression expression = expression_of(pattern);
    const regular::Expression copies = regular::unrolled(expression);
    const Counts counts = at_most(2, count_readings(expression));
    const regular::Automaton mirror = regular::epsilon_nfa(copies);
    ASSERT_EQ(count_paths(mirror, 2), counts) << pattern;
    ASSERT_EQ(count_paths(regular::without_epsilon(mirror), 2), counts) << pattern;
    ASSERT_EQ(count_paths(regular::glushkov(copies), 2), counts) << pattern;
    ASSERT_EQ(count_paths(automaton_of(regular::all_readings(copies)), 2), counts) << pattern;
  }
}

TEST(Automata, GiveWitnessesAsShortAsThoseOfTheReadingGraph) {
  for (const std::string& pattern : every(3)) {
    const regular::Expression copies = regular::unrolled(expression_of(pattern));
    const regular::Automaton automaton = regular::glushkov(copies);
    const auto witness = regular::shortest_ambiguity(automaton);
    const auto paths = regular::two_readings(regular::all_readings(copies));
    ASSERT_EQ(witness.has_value(), paths.has_value()) << pattern;
    if (!witness) continue;
    ASSERT_EQ(witness->word.size(), paths->word.size()) << pattern;
    ASSERT_EQ(count_paths(automaton, {witness->word.begin(), witness->word.end()}, 2), 2U)
        << pattern;
  }
}

TEST(Dfa, IsRightAndMinimal) {
  for (const std::string& pattern : every(5)) {
    const regular::Expression expression = expression_of(pattern);
    const regular::Dfa dfa =
        regular::minimal_dfa(regular::epsilon_nfa(regular::unrolled(expression)));
    ASSERT_EQ(accepted_by(dfa), at_most(1, count_readings(expression))) << pattern;
    ASSERT_EQ(distinguishable_states(dfa), dfa.states.size() + 1) << pattern;
  }
}

TEST(Dfa, Subtracts) {
  testing::Random random(2);
  for (const std::string& pattern : every(15)) {
    const std::string& other = small_patterns()[random.below(small_patterns().size())];
    const regular::Expression kept = expression_of(pattern);
    const regular::Expression removed = expression_of(other);
    Counts expected = at_most(1, count_readings(kept));
    const Counts unwanted = count_readings(removed);
    for (const std::size_t i : indices(expected)) expected[i] = unwanted[i] > 0 ? 0 : expected[i];
    ASSERT_EQ(accepted_by(regular::subtract(regular::unrolled(kept), regular::unrolled(removed))),
              expected)
        << pattern << " - " << other;
  }
}

TEST(Equivalent, HasTheSameWordsOfAnyLength) {
  for (const std::string& pattern : every(3)) {
    const regular::Expression expression = expression_of(pattern);
    const auto equivalent = regular::unambiguous_equivalent(expression);
    if (!equivalent) continue;
    const regular::Expression one = regular::unrolled(expression);
    const regular::Expression other = regular::unrolled(*equivalent);
    for (const regular::Dfa& rest :
         {regular::subtract(one, other), regular::subtract(other, one)}) {
      ASSERT_TRUE(rest.states[0].colour == 0 && rest.states[0].edges.empty()) << pattern;
    }
  }
}

}  // namespace
}  // namespace readback::oracle::patterns

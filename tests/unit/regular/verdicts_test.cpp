// The library's verdicts on all small patterns, against counting and the definitions.
#include <gtest/gtest.h>

#include <algorithm>
#include <optional>

#include "oracle/reading_counts.hpp"
#include "oracle/regular_definitions.hpp"
#include "readback/library/regex.hpp"
#include "regular/two_paths.hpp"

namespace readback::oracle::patterns {
namespace {

std::optional<std::size_t> first_ambiguous_length(const Counts& counts) {
  const auto twice = std::ranges::find_if(counts, [](std::uint64_t count) { return count > 1; });
  if (twice == counts.end()) return std::nullopt;
  return short_words()[static_cast<std::size_t>(twice - counts.begin())].size();
}

/// Counting knows only the short words; a longer witness is counted by itself.
void expect_shortest(const std::optional<std::string>& witness, const Counts& counts,
                     const regular::Automaton& automaton) {
  const bool is_short = witness && witness->size() <= short_words().back().size();
  EXPECT_EQ(first_ambiguous_length(counts),
            is_short ? std::optional(witness->size()) : std::nullopt);
  if (witness) {
    EXPECT_EQ(count_paths(automaton, *witness, 2), 2U) << *witness;
  }
}

std::optional<std::string> word_of(const std::optional<regular::TwoPaths>& paths) {
  if (!paths) return std::nullopt;
  return std::string(paths->word.begin(), paths->word.end());
}

void expect_growth(const RegexVerdict& verdict, const regular::Expression& expression) {
  const regular::Expression copies = regular::unrolled(expression);
  const regular::ReadingGraph graph = regular::advancing_readings(copies);
  const regular::Automaton automaton =
      regular::trimmed(regular::without_epsilon(automaton_of(graph)));
  const Counts counts = count_readings(expression, Iterations::advancing);
  ASSERT_EQ(count_paths(automaton, 2), at_most(2, counts));

  const std::optional<std::string> witness = word_of(regular::two_readings(graph));
  expect_shortest(witness, counts, automaton);
  const std::uint32_t degree = naive_degree(automaton);
  EXPECT_EQ(verdict.growth, degree == kNone ? RegexGrowth::exponential
                            : degree > 0    ? RegexGrowth::polynomial
                            : witness       ? RegexGrowth::finite
                                            : RegexGrowth::none);
  EXPECT_EQ(verdict.degree, degree == kNone ? 0 : degree);
  ASSERT_EQ(verdict.pump.has_value(), degree > 0);
  if (!verdict.pump) return;
  std::string word = verdict.pump->prefix;
  for (int i = 0; i < 5; ++i) word += verdict.pump->repeat;
  EXPECT_GE(count_paths(automaton, word + verdict.pump->suffix, kMany), degree == kNone ? 32U : 5U);
}

void expect_rewrites(const RegexVerdict& verdict, const Counts& counts) {
  if (!verdict.star_normal_form) {
    const regular::Expression normal = expression_of(verdict.star_normal_pattern);
    EXPECT_EQ(at_most(1, count_readings(normal)), at_most(1, counts))
        << verdict.star_normal_pattern;
    EXPECT_TRUE(textbook(normal).star_normal) << verdict.star_normal_pattern;
  }
  if (verdict.equivalent) {
    const regular::Expression equivalent = expression_of(*verdict.equivalent);
    EXPECT_EQ(count_readings(equivalent), at_most(1, counts)) << *verdict.equivalent;
    const regular::Expression copies = regular::unrolled(equivalent);
    EXPECT_FALSE(regular::two_readings(regular::all_readings(copies))) << *verdict.equivalent;
  }
}

TEST(Regex, VerdictsAgreeWithCountingOnAllSmallPatterns) {
  std::size_t ambiguous = 0;
  std::size_t rewritten = 0;
  for (const std::string& pattern : small_patterns()) {
    SCOPED_TRACE(pattern);
    const RegexVerdict verdict = check_regex(pattern).verdict.value();
    const regular::Expression expression = expression_of(pattern);
    const regular::Expression copies = regular::unrolled(expression);
    const Counts counts = count_readings(expression);
    expect_shortest(verdict.witness, counts, regular::epsilon_nfa(copies));
    EXPECT_EQ(verdict.strongly_unambiguous, !verdict.witness);
    if (verdict.witness) {
      EXPECT_NE(verdict.readings.at(0), verdict.readings.at(1));
      ++ambiguous;
    }
    if (verdict.equivalent) ++rewritten;

    const Textbook book = textbook(expression);
    const auto weak = word_of(regular::two_position_sequences(regular::all_readings(copies)));
    expect_shortest(weak, count_paths(book.glushkov, 2), book.glushkov);
    EXPECT_EQ(verdict.weakly_unambiguous, !weak);
    EXPECT_EQ(verdict.epsilon_normal_form, book.epsilon_normal);
    EXPECT_EQ(verdict.star_normal_form, book.star_normal);
    EXPECT_EQ(verdict.deterministic, book.deterministic);
    EXPECT_EQ(verdict.strongly_unambiguous, !weak && book.epsilon_normal && book.star_normal);
    expect_growth(verdict, expression);
    expect_rewrites(verdict, counts);
    if (HasFailure()) return;
  }
  EXPECT_GT(rewritten, ambiguous * 99 / 100);
}

TEST(Regex, ReportsOnEachLineAndThrowsNothing) {
  std::vector<RegexReport> reports;
  check_regex_lines("list", "a|A\n\n(\n\xFF\nb", {true, false},
                    [&](const RegexReport& report) { reports.push_back(report); });
  ASSERT_EQ(reports.size(), 4U);
  EXPECT_EQ(reports[0].verdict.value().witness, "a");
  EXPECT_EQ(reports[1].diagnostics.at(0).place.line, 3U);
  EXPECT_EQ(reports[2].diagnostics.at(0).code, "encoding");
  EXPECT_TRUE(reports[3].verdict.value().strongly_unambiguous);
}

}  // namespace
}  // namespace readback::oracle::patterns

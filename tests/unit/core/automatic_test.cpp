// The automatic method against the canonical LR(k) parsers, whose strength it claims.
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <string>
#include <vector>

#include "rebuild.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

using lr::MachineKind;
using lr::Method;

std::string some_literals(Random& random, std::uint32_t count) {
  std::string text;
  for (; count > 0; --count) text += {' ', '"', "abc"[random.below(3)], '"'};
  return text;
}

/// Two rules that look alike stand in several contexts, so that only what came before them and
/// what comes after them tell them apart. Plain random grammars seldom need that.
std::string grammar_with_twins(Random& random) {
  constexpr std::array kBodies{R"("c")",   "",  R"("c" { "c" })", R"([ "c" ])", R"("c" | "b" S)",
                               R"("c" C)", "C", R"("c" [ "a" ])"};
  const std::uint32_t longest = 1 + random.below(3);
  std::string text = "S =";
  for (std::uint32_t index = 0, count = 3 + random.below(2); index < count; ++index) {
    text.append(index == 0 ? "" : " |").append(index < 2 ? R"( "a")" : R"( "b")");
    text.append(index % 2 == 0 ? " A" : " B");
    text += some_literals(random, 1 + random.below(longest));
  }
  const std::string body = kBodies[random.below(kBodies.size())];
  text += " .\nA = " + body + " .\nB = ";
  text += random.below(4) == 0 ? kBodies[random.below(kBodies.size())] : body;
  return text + " .\nC =" + some_literals(random, random.below(2)) + " .\n";
}

library::Analysis represented(Random& random, const std::string& grammar) {
  library::Settings settings;
  settings.right_parts = random.below(3) == 0 ? cfg::RightParts::enfa : cfg::RightParts::glushkov;
  return analyse(grammar, settings, library::Stage::representation);
}

bool has_split_states(const lr::Parser& parser) {
  return std::ranges::count(parser.needs, 0U, &lr::Need::lookahead) > 0;
}

/// 0 if three tokens are not enough.
std::uint32_t least_canonical_k(library::Analysis& analysis) {
  for (std::uint32_t k = 1; k <= 3; ++k) {
    if (rebuild(analysis, {Method::lr, k, MachineKind::canonical})) return k;
  }
  return 0;
}

/// For each input that can still become a sentence, and its first wrong continuations, the tree or
/// the place of the error.
std::vector<std::string> behaviour(const library::Analysis& analysis) {
  const library::Executable parser(analysis);
  runtime::detail::Session session({.stop_at_first_error = true});
  std::vector<std::string> inputs{""};
  std::vector<std::string> outcomes;
  for (std::size_t i = 0; i < inputs.size() && i < 100; ++i) {
    const std::string input = inputs[i];
    const runtime::Result result = parser.parse(input, session);
    const std::size_t reached = result.ok() ? input.size() : result.errors()[0].span.begin;
    outcomes.push_back(input + ": " +
                       (result.ok() ? *tree_of(parser, input) : std::to_string(reached)));
    if (reached < input.size()) continue;
    for (const char letter : {'a', 'b', 'c'}) inputs.push_back(input + letter);
  }
  return outcomes;
}

TEST(Automatic, HasTheVerdictAndTreesOfTheLeastCanonicalParser) {
  std::array<int, 4> with_least_k{};
  int split = 0;
  for (int seed = 0; seed < std::max(scaled(900), 200) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = seed % 4 == 0 ? random_grammar(random) : grammar_with_twins(random);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    library::Analysis analysis = represented(random, text);
    if (analysis.verdict != library::Verdict::sound) continue;
    const std::uint32_t least_k = least_canonical_k(analysis);
    ++with_least_k[least_k];
    const auto expected = least_k > 0 ? behaviour(analysis) : std::vector<std::string>();

    ASSERT_EQ(rebuild(analysis, {}), least_k > 0);
    if (least_k == 0) continue;
    EXPECT_EQ(analysis.parser->k, least_k);
    EXPECT_EQ(behaviour(analysis), expected);
    split += has_split_states(*analysis.parser) ? 1 : 0;
    EXPECT_FALSE(least_k > 1 && rebuild(analysis, {Method::automatic, least_k - 1}));
  }
  EXPECT_GT(split, 0);
  for (const int count : with_least_k) EXPECT_GT(count, 0);
}

TEST(Automatic, HasTheSizeOfLalrWhereIlalrSuffices) {
  int compared = 0;
  for (int seed = 0; seed < scaled(800); ++seed) {
    Random random(seed);
    const std::string text = seed % 2 == 0 ? random_grammar(random) : grammar_with_twins(random);
    library::Analysis analysis = represented(random, text);
    if (analysis.verdict != library::Verdict::sound) continue;
    if (!rebuild(analysis, {Method::ilalr, 1})) continue;
    rebuild(analysis, {Method::lalr, 1});
    const std::uint32_t lalr_states = analysis.parser->machine.state_count();
    ASSERT_TRUE(rebuild(analysis, {})) << text;
    ASSERT_EQ(analysis.parser->machine.state_count(), lalr_states) << text;
    ASSERT_TRUE(analysis.parser->needs.empty()) << text;
    ++compared;
  }
  EXPECT_GT(compared, scaled(800) / 20);
}

std::string random_directives(Random& random, const std::string& grammar) {
  constexpr std::array kDirectives{"%left", "%right", "%left", "%right", "%nonassoc"};
  std::string text;
  for (std::uint32_t i = 0, first = random.below(3); i < 3; ++i) {
    const std::string literal{'"', "abc"[(first + i) % 3], '"'};
    if (grammar.find(literal) == std::string::npos) continue;
    if (text.empty() || random.below(3) > 0) text.append("\n").append(kDirectives[random.below(5)]);
    text.append(" ").append(literal);
  }
  return text;
}

// Merged lookahead must not let a directive decide a contest that the canonical parser has not.
TEST(Automatic, HasTheTreesOfCanonicalLr1UnderPrecedence) {
  int settled = 0;
  for (int seed = 0; seed < std::max(scaled(1500), 200) && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text = seed % 3 > 0 ? random_grammar(random) : grammar_with_twins(random);
    text += random_directives(random, text);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    library::Analysis analysis = represented(random, text);
    if (analysis.verdict != library::Verdict::sound) continue;
    const bool deterministic = rebuild(analysis, {Method::lr, 1, MachineKind::canonical});
    settled += deterministic && !analysis.parser->decisions.contests.empty() ? 1 : 0;
    const auto expected = deterministic ? behaviour(analysis) : std::vector<std::string>();
    ASSERT_EQ(rebuild(analysis, {Method::automatic, 1}), deterministic);
    if (deterministic) {
      EXPECT_EQ(behaviour(analysis), expected);
    }
  }
  EXPECT_GT(settled, 0);
}

}  // namespace
}  // namespace readback::testing

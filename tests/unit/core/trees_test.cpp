// Every deterministic construction against the exhaustive parser.
#include <gtest/gtest.h>

#include "oracle/exhaustive_parser.hpp"
#include "rebuild.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

library::Settings random_settings(Random& random, cfg::RightParts right_parts) {
  library::Settings settings;
  settings.right_parts = right_parts;
  settings.construction = {static_cast<lr::Method>(random.below(5)),
                           1 + random.below(5) / 3 * random.below(3),
                           static_cast<lr::MachineKind>(random.below(3))};
  if (settings.construction.machine == lr::MachineKind::minimal) {
    settings.construction.determined = static_cast<lr::Determined>(random.below(3));
  }
  return settings;
}

/// The error must stand at the first token that no sentence has there, and list all that one has.
void expect_exact_error(const grammar::Grammar& grammar, const runtime::Error& error,
                        const std::string& input) {
  std::vector<Symbol> tokens = oracle::tokens_of(grammar, input);
  if (error.span.begin < input.size()) {
    tokens.resize(error.span.begin + 1);
    EXPECT_FALSE(oracle::can_start(grammar, tokens));
    tokens.pop_back();
  }
  std::vector<std::string> expected;
  for (const Symbol token : IdRange<Symbol>(1, grammar.tokens.size())) {
    tokens.push_back(token);
    if (oracle::can_start(grammar, tokens)) expected.push_back(grammar.name(token));
    tokens.pop_back();
  }
  if (!oracle::trees(grammar, tokens).empty()) expected.emplace_back("end of input");
  EXPECT_FALSE(expected.empty());
  EXPECT_EQ(error.expected, expected);
}

/// Extends only inputs that can still become sentences, so that it gets to long ones.
int compare_on_inputs(const library::Analysis& analysis, Random& random) {
  const library::Executable parser(analysis, static_cast<tables::Packing>(random.below(2)));
  runtime::detail::Session session({.stop_at_first_error = true});
  int sentences = 0;
  std::vector<std::string> inputs{""};
  for (int tried = 0; tried < 40 && !inputs.empty(); ++tried) {
    std::swap(inputs[random.below(inputs.size())], inputs.back());
    const std::string input = inputs.back();
    inputs.pop_back();
    SCOPED_TRACE("input: " + input);
    const std::vector<std::string> expected = oracle::trees(*analysis.grammar, input);
    EXPECT_LE(expected.size(), 1U);
    EXPECT_EQ(tree_of(parser, input), expected.empty() ? std::nullopt : std::optional(expected[0]));
    const runtime::Result result = parser.parse(input, session);
    if (!result.ok() && tried % 4 == 0)
      expect_exact_error(*analysis.grammar, result.errors()[0], input);
    sentences += result.ok() ? 1 : 0;
    if (input.size() < 9 && (result.ok() || result.errors()[0].span.begin == input.size())) {
      for (const char letter : {'a', 'b', 'c'}) inputs.push_back(input + letter);
    }
  }
  return sentences;
}

class Trees : public ::testing::TestWithParam<cfg::RightParts> {};

TEST_P(Trees, AndErrorsAgreeWithTheExhaustiveParser) {
  const int seeds = scaled(2000);
  int sentences = 0;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {4, 3, GetParam() == cfg::RightParts::plain});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    const library::Settings settings = random_settings(random, GetParam());
    library::Analysis analysis = analyse(text, settings, library::Stage::representation);
    if (analysis.verdict == library::Verdict::sound && rebuild(analysis, settings.construction)) {
      sentences += compare_on_inputs(analysis, random);
    }
  }
  EXPECT_GT(sentences, seeds / 4);
}

INSTANTIATE_TEST_SUITE_P(RightParts, Trees,
                         ::testing::Values(cfg::RightParts::glushkov, cfg::RightParts::enfa,
                                           cfg::RightParts::plain));

}  // namespace
}  // namespace readback::testing

// GLR against the exhaustive parser, on any grammar at all.
#include <gtest/gtest.h>

#include "oracle/exhaustive_parser.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

struct Tally {
  int unique = 0;
  int ambiguous = 0;
};

/// The tree's leaves must be the input, and each span must lie in its parent's.
void expect_well_formed(runtime::Node node, std::string& leaves) {
  if (node.is_token()) leaves += node.text();
  for (const runtime::Node child : node.children()) {
    EXPECT_LE(node.span().begin, child.span().begin);
    EXPECT_LE(child.span().end, node.span().end);
    expect_well_formed(child, leaves);
  }
}

void compare(const library::Analysis& analysis, const library::Executable& parser,
             const std::string& input, Tally& tally) {
  SCOPED_TRACE("input: " + input);
  const std::vector<std::string> expected = oracle::trees(*analysis.grammar, input);
  runtime::detail::Session session({.stop_at_first_error = true});
  const runtime::Result result = parser.parse(input, session);
  ASSERT_EQ(result.ok(), !expected.empty());
  if (!result.ok()) {
    const std::size_t good = result.errors()[0].span.begin;
    const auto can_start = [&](std::size_t length) {
      return oracle::can_start(*analysis.grammar,
                               oracle::tokens_of(*analysis.grammar, input.substr(0, length)));
    };
    EXPECT_TRUE(can_start(good) && (good == input.size() || !can_start(good + 1)));
    return;
  }
  std::string leaves;
  expect_well_formed(result.tree().root(), leaves);
  EXPECT_EQ(leaves, input);
  EXPECT_EQ(result.tree().is_ambiguous(), expected.size() > 1);
  EXPECT_EQ(result.warnings().empty(), expected.size() == 1);
  const std::optional<std::string> tree = tree_of(parser, input);
  if (expected.size() == 1) {
    EXPECT_EQ(tree, expected[0]);
  }
  ++(expected.size() == 1 ? tally.unique : tally.ambiguous);
}

TEST(Glr, AgreesWithTheExhaustiveParser) {
  const int seeds = scaled(400);
  const std::vector<std::string> inputs = all_inputs(2, 4);
  Tally tally;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {3, 2, seed % 2 == 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    library::Settings settings;
    settings.general = true;
    settings.construction = {static_cast<lr::Method>(random.below(5)), random.below(3),
                             static_cast<lr::MachineKind>(random.below(3))};
    if (seed % 3 == 0) settings.construction = {};
    const library::Analysis analysis = analyse(text, settings);
    if (!analysis.has_conflicts()) continue;
    const library::Executable parser(analysis);
    for (const std::string& input : inputs) compare(analysis, parser, input, tally);
  }
  EXPECT_GT(tally.unique, seeds / 4);
  EXPECT_GT(tally.ambiguous, seeds / 4);
}

}  // namespace
}  // namespace readback::testing

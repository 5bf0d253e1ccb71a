// GLR against the exhaustive parser, on any grammar at all.
#include <gtest/gtest.h>

#include <algorithm>
#include <regex>
#include <set>

#include "cfg/first_follow.hpp"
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

/// Each node's reading as a warning words it, with the node's span.
void list_readings(runtime::Node node, std::set<std::pair<std::size_t, std::string>>& readings) {
  std::string children;
  for (const runtime::Node child : node.children()) {
    children.append(" ").append(child.name());
    if (child.is_token()) continue;
    children.append("[").append(child.text()).append("]");
    list_readings(child, readings);
  }
  readings.emplace(node.span().begin,
                   std::string(node.name()) + (children.empty() ? " nothing" : children));
}

void expect_warnings_show_the_tree(const runtime::Result& result) {
  std::set<std::pair<std::size_t, std::string>> readings;
  list_readings(result.tree().root(), readings);
  const std::regex form(
      "the input is ambiguous: (.)(?: is read as|'s right part matches)( .*?)(,| in more).*");
  for (const auto& warning : result.warnings()) {
    std::smatch match;
    if (warning.message.find("...") != std::string::npos) continue;
    ASSERT_TRUE(std::regex_match(warning.message, match, form)) << warning.message;
    const std::string reading = match.str(1) + match.str(2);
    EXPECT_TRUE(std::ranges::any_of(readings, [&](const auto& each) {
      return each.second == reading &&
             (each.first == warning.span.begin || warning.span.begin == warning.span.end);
    })) << warning.message;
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
  expect_warnings_show_the_tree(result);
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

TEST(Glr, IsNotSwayedByACycleElsewhere) {
  const std::vector<std::string> directives{"%first S",   "%first S A",        "%pick A",
                                            "%longest A", "%left \"a\" \"b\"", "%prefer A over S"};
  for (int seed = 0; seed < scaled(120) && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text =
        "%glr\nTop = S | \"c\" Loop .\n" + random_grammar(random, {3, 2, seed % 2 == 0});
    text += directives[random.below(directives.size())];
    SCOPED_TRACE(text);
    const library::Analysis plain = analyse(text + "\nLoop = \"c\" .");
    if (!plain.has_conflicts() || !cfg::idle_symbols(*plain.representation).empty()) continue;
    const library::Analysis cyclic = analyse(text + "\nLoop = \"c\" | Loop .");
    const library::Executable one(plain);
    const library::Executable other(cyclic);
    for (const std::string& input : all_inputs(2, 4)) {
      EXPECT_EQ(tree_of(one, input), tree_of(other, input)) << input;
    }
  }
}

}  // namespace
}  // namespace readback::testing

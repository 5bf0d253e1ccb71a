// Error repair against the exhaustive parser, and against trying every slip of one token.
#include <gtest/gtest.h>

#include <algorithm>

#include "oracle/exhaustive_parser.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

struct Repaired {
  std::string sentence;  ///< the leaves, the missing ones too
  std::string input;     ///< what the leaves and the skipped text give back
  std::size_t cost = 0;
};

void collect(runtime::Node node, Repaired& repaired) {
  for (const runtime::Node child : node.children()) collect(child, repaired);
  if (!node.is_token()) return;
  repaired.sentence += node.name()[1];
  EXPECT_EQ(node.is_missing(), node.text().empty());
  if (node.is_missing()) ++repaired.cost;
  repaired.input.replace(node.span().begin, node.text().size(), node.text());
}

Repaired read(const runtime::Tree& tree, const std::string& input) {
  Repaired repaired{"", std::string(input.size(), ' ')};
  collect(tree.root(), repaired);
  for (const auto [begin, end] : tree.skipped()) {
    EXPECT_EQ(repaired.input.substr(begin, end - begin), std::string(end - begin, ' '));
    repaired.input.replace(begin, end - begin, input, begin, end - begin);
    repaired.cost += end - begin;
  }
  return repaired;
}

bool one_edit_will_do(const grammar::Grammar& grammar, const std::string& input) {
  std::vector<std::string> edited;
  for (std::size_t at = 0; at <= input.size(); ++at) {
    edited.push_back(std::string(input).erase(at, 1));
    for (const char letter : {'a', 'b'}) edited.push_back(std::string(input).insert(at, 1, letter));
  }
  return std::ranges::any_of(edited,
                             [&](auto& text) { return !oracle::trees(grammar, text).empty(); });
}

/// Returns whether the input has an error.
bool expect_repair(const library::Analysis& analysis, const library::Executable& parser,
                   const std::string& input) {
  SCOPED_TRACE("input: " + input);
  runtime::detail::Session session;
  const runtime::Result result = parser.parse(input, session);
  EXPECT_EQ(result.ok(), parser.validate(input, session));
  if (result.ok()) return false;
  EXPECT_FALSE(result.tree().empty()) << result.errors().back().message;
  if (result.tree().empty()) return true;
  const Repaired repaired = read(result.tree(), input);
  EXPECT_EQ(repaired.input, input);
  if (repaired.sentence.size() < 10) {
    EXPECT_FALSE(oracle::trees(*analysis.grammar, repaired.sentence).empty()) << repaired.sentence;
  }
  if (!analysis.has_conflicts() && analysis.parser->k == 1 &&
      one_edit_will_do(*analysis.grammar, input)) {
    EXPECT_EQ(result.errors().size(), 1U);
    EXPECT_EQ(repaired.cost, 1U);
  }
  return true;
}

TEST(Repair, GivesASentenceAndLosesNoText) {
  int repairs = 0;
  for (int seed = 0; seed < scaled(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {3, 2, seed % 2 == 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    library::Settings settings;
    settings.general = true;
    const library::Analysis analysis = analyse(text, settings);
    if (!analysis.parser || analysis.grammar->tokens.size() < 3) continue;
    const library::Executable parser(analysis);
    for (int round = 0; round < 8; ++round) {
      std::string input(random.below(7), ' ');
      for (char& letter : input) letter = "ab"[random.below(2)];
      repairs += expect_repair(analysis, parser, input) ? 1 : 0;
    }
  }
  EXPECT_GT(repairs, scaled(300));
}

}  // namespace
}  // namespace readback::testing

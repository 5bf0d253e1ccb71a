// Rewritten and written grammars against the exhaustive parser.
#include "transform/transform.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <set>

#include "notation/native_writer.hpp"
#include "oracle/exhaustive_parser.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

library::Analysis read_only(const std::string& text) {
  return analyse(text, {}, library::Stage::grammar);
}

std::string rewritten(const library::Analysis& analysis, transform::Steps steps) {
  text::Diagnostics warnings;
  return notation::write_native(transform::rewrite(*analysis.document, {}, steps, warnings));
}

bool is_left_recursive(const grammar::Grammar& author) {
  const ll::Table table = ll::predict(author, ll::represent(author, cfg::RightParts::glushkov));
  return std::any_of(table.left_cycle.begin(), table.left_cycle.begin() + author.symbol_count(),
                     [](std::uint32_t cycle) { return cycle != kNone; });
}

/// Of a grammar in BNF.
bool has_common_prefix(const grammar::Grammar& author) {
  const cfg::Grammar plain = cfg::represent(author, cfg::RightParts::plain);
  std::set<std::pair<Symbol, Symbol>> starts;
  return std::ranges::any_of(plain.productions, [&](const cfg::Production& production) {
    return !production.right.empty() &&
           !starts.emplace(production.left, production.right[0]).second;
  });
}

class Transform : public ::testing::TestWithParam<bool> {};

TEST_P(Transform, KeepsTheLanguageAndReachesItsAim) {
  const bool bnf = GetParam();
  const int seeds = scaled(250);
  int recursive = 0;
  int too_large = 0;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {3, 2, bnf});
    const library::Analysis before = read_only(text);
    if (!before.grammar) continue;
    const transform::Steps steps{seed % 4 != 0, seed % 4 != 1};
    std::string result;
    try {
      result = rewritten(before, steps);
    } catch (const text::Failure&) {
      ++too_large;
      continue;
    }
    SCOPED_TRACE(::testing::Message() << text << "became\n" << result);
    const library::Analysis after = read_only(result);
    ASSERT_TRUE(after.grammar) << messages(after);
    EXPECT_LE(after.diagnostics.size(), before.diagnostics.size()) << messages(after);
    if (bnf) {
      ASSERT_TRUE(std::ranges::all_of(after.grammar->rules, cfg::is_bnf));
      EXPECT_FALSE(steps.common_prefixes && has_common_prefix(*after.grammar));
    }
    if (result.size() > 2000) {
      ++too_large;
      continue;
    }
    if (steps.left_recursion) {
      recursive += is_left_recursive(*before.grammar) ? 1 : 0;
      EXPECT_FALSE(is_left_recursive(*after.grammar));
    }
    for (const std::string& input : all_inputs(2, 4)) {
      EXPECT_EQ(oracle::trees(*after.grammar, input).empty(),
                oracle::trees(*before.grammar, input).empty())
          << "input: " << input;
    }
  }
  EXPECT_GT(recursive, seeds / 20);
  EXPECT_LE(too_large, seeds / 15);
}

INSTANTIATE_TEST_SUITE_P(Bnf, Transform, ::testing::Bool());

TEST(Writer, KeepsTheTrees) {
  for (int seed = 0; seed < scaled(300) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {3, 2, false});
    const library::Analysis before = read_only(text);
    if (!before.grammar) continue;
    const std::string written = rewritten(before, {false, false});
    SCOPED_TRACE(::testing::Message() << text << "became\n" << written);
    const library::Analysis after = read_only(written);
    ASSERT_TRUE(after.grammar) << messages(after);
    EXPECT_EQ(rewritten(after, {false, false}), written);
    for (const std::string& input : all_inputs(2, 3)) {
      EXPECT_EQ(oracle::trees(*after.grammar, input), oracle::trees(*before.grammar, input));
    }
  }
}

/// No reader of our own notation gives counts, or literals that ignore case by themselves.
TEST(Writer, SpellsOutWhatTheNotationLacks) {
  const library::Analysis analysis = read_only(R"(S = "a"+ "b"+ T . T = "x" "y" "z" .)");
  grammar::Document document = *analysis.document;
  auto& items = document.definitions[0].expression.parts;
  items[0].least = items[1].least = 2;
  items[0].most = 4;
  document.definitions[1].name.text = document.terms[2].text = "2nd rule";
  document.terms[3].text = "'\"";
  document.terms[4].text = "\n";
  document.terms[5].ignores_case = true;
  EXPECT_EQ(notation::write_native(document), R"(%token "'\x22" = /'"/
%token "\n" = /\n/
%ignorecase "z"

S = "a" "a" [ "a" [ "a" ] ] "b" "b"+ _2nd_rule .
_2nd_rule = "'\x22" "\n" "z" .
)");
}

}  // namespace
}  // namespace readback::testing

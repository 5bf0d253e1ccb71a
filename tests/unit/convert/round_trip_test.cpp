// What `convert` writes has the language of what it read, by the exhaustive parser.
#include <gtest/gtest.h>

#include "convert/convert.hpp"
#include "notation/annex.hpp"
#include "oracle/exhaustive_parser.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

using notation::Notation;

std::vector<std::string> short_sentences(const library::Analysis& analysis) {
  std::vector<std::string> sentences = all_inputs(2, 4);
  std::erase_if(sentences, [&](const std::string& input) {
    return oracle::trees(*analysis.grammar, input).empty();
  });
  return sentences;
}

TEST(Convert, KeepsTheLanguage) {
  int compared = 0;
  for (int seed = 0; seed < scaled(120) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {3, 2});
    const library::Analysis given = analyse(text, {}, library::Stage::grammar);
    if (!given.grammar) continue;
    const std::vector<std::string> expected = short_sentences(given);
    compared += expected.empty() ? 0 : 1;
    for (const Notation target :
         {Notation::readback, Notation::iso, Notation::w3c, Notation::abnf, Notation::yacc}) {
      text::Diagnostics warnings;
      const std::string written = convert::write(*given.document, target, warnings);
      SCOPED_TRACE(text + written);
      const library::Analysis read = analyse(written, {}, library::Stage::grammar);
      ASSERT_TRUE(read.grammar) << messages(read);
      EXPECT_EQ(short_sentences(read), expected);
    }
  }
  EXPECT_GT(compared, scaled(120) / 4);
}

TEST(Annex, HoldsAnyCommentMarks) {
  constexpr std::string_view kSigns = "(*)/\\; \n";
  Random random(1);
  for (int round = 0; round < scaled(3000); ++round) {
    std::string directives;
    for (int i = 0; i < 8; ++i) directives += kSigns[random.below(kSigns.size())];
    const auto signs_in = [](std::string text) {
      std::erase_if(text, [](char c) { return c == ' ' || c == '\n'; });
      return text;
    };
    for (const Notation target : {Notation::iso, Notation::w3c, Notation::abnf, Notation::yacc}) {
      const auto annex = notation::find_annex(
          "before\n" + notation::write_annex(target, directives + '\n') + "after\n");
      ASSERT_TRUE(annex);
      EXPECT_EQ(annex->notation, target);
      ASSERT_EQ(signs_in(annex->directives), signs_in(directives));
    }
  }
}

}  // namespace
}  // namespace readback::testing

// What explanations claim, against the exhaustive parser and against parsers built to check.
#include <gtest/gtest.h>

#include <algorithm>

#include "findings.hpp"

namespace readback::testing {
namespace {

/// Returns whether an ambiguity is claimed.
bool expect_true_examples(const Analysis& analysis) {
  bool claimed = false;
  for (const Diagnostic& diagnostic : with_findings(analysis, Severity::error)) {
    if (diagnostic.finding->ambiguous != true) continue;
    claimed = true;
    EXPECT_EQ(tree_count(analysis, diagnostic.finding->example.value()), 2U)
        << to_string(diagnostic);
  }
  return claimed;
}

TEST(Ambiguities, AreRealAndShortOnesAreFound) {
  int found = 0;
  for (const bool bnf : {false, true}) {
    for_random_grammars(60, {4, 2, bnf}, [&](const std::string& text, Random& random) {
      library::Settings settings = constructed_by(static_cast<lr::Method>(random.below(5)), 1);
      settings.construction.machine = static_cast<lr::MachineKind>(random.below(3));
      if (random.below(3) == 0) {
        settings.right_parts = bnf ? cfg::RightParts::plain : cfg::RightParts::enfa;
      }
      const Analysis analysis = analyse(text, settings);
      if (analysis.verdict != Verdict::findings) return;
      if (expect_true_examples(analysis)) {
        ++found;
        return;
      }
      for (const std::string& input : all_inputs(2, 6)) {
        ASSERT_LT(tree_count(analysis, input), 2U) << input << "\n" << messages(analysis);
      }
    });
  }
  EXPECT_GT(found, scaled(15));
}

/// The most that a message asks for, or 0 unless all conflicts are said to go with more lookahead.
std::uint32_t lookahead_asked_for(const Analysis& analysis) {
  std::uint32_t most = 0;
  for (const Diagnostic& diagnostic : with_findings(analysis, Severity::error)) {
    if (diagnostic.finding->ambiguous != false) return 0;
    const std::string message = to_string(diagnostic);
    most = std::max(most, static_cast<std::uint32_t>(message.at(message.find("-k ") + 3) - '0'));
  }
  return most;
}

TEST(Lookahead, ThatIsAskedForIsEnoughAndNoLessIs) {
  int bounded = 0;
  for_random_grammars(200, {4, 3, true}, [&](const std::string& text, Random& random) {
    const Analysis analysis = analyse(text, constructed_by(lr::Method::slr, random.below(2)));
    if (analysis.verdict != Verdict::findings) return;
    const auto is_lr = [&](std::uint32_t k) {
      const Analysis built = analyse(text, {}, library::Stage::representation);
      return !lr::construct(*built.grammar, *built.representation, {lr::Method::lr, k}, {})
                  .decisions.has_conflicts();
    };
    if (const std::uint32_t k = lookahead_asked_for(analysis); k > 0) {
      ++bounded;
      EXPECT_TRUE(is_lr(k)) << messages(analysis);
      EXPECT_TRUE(k == 1 || !is_lr(k - 1)) << messages(analysis);
    } else if (messages(analysis).find("No -k settles it") != std::string::npos) {
      EXPECT_FALSE(is_lr(4)) << messages(analysis);
    }
  });
  EXPECT_GT(bounded, scaled(4));
}

}  // namespace
}  // namespace readback::testing

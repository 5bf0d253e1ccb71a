// What explanations claim, against the exhaustive parser and against parsers built to check.
#include <gtest/gtest.h>

#include <algorithm>
#include <sstream>

#include "oracle/exhaustive_parser.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

using library::Analysis;
using library::Verdict;

std::string without_blanks(std::string text) {
  std::erase(text, ' ');
  return text;
}

std::size_t tree_count(const Analysis& analysis, const std::string& input) {
  return oracle::trees(*analysis.grammar, without_blanks(input)).size();
}

std::vector<Diagnostic> with_findings(const Analysis& analysis, Severity severity) {
  std::vector<Diagnostic> found = analysis.diagnostics;
  std::erase_if(found,
                [&](const auto& each) { return !each.finding || each.severity != severity; });
  return found;
}

library::Settings constructed_by(lr::Method method, std::uint32_t k) {
  library::Settings settings;
  settings.construction = {method, k};
  return settings;
}

/// Calls `test(text, random)` for seeded random grammars.
template <class Test>
void for_random_grammars(int count, const GrammarShape& shape, Test test) {
  for (int seed = 0; seed < scaled(count) && !::testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, shape);
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    test(text, random);
  }
}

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

/// The grammar has a rule on each line.
std::string with_remedy(const std::string& text, const std::vector<std::string>& remedy) {
  std::istringstream lines(text);
  std::string changed;
  for (std::string line; std::getline(lines, line);) {
    for (const std::string& pasted : remedy) {
      if (pasted[0] != '%' && pasted[0] == line[0]) line = pasted;
    }
    changed.append(line).append("\n");
  }
  for (const std::string& pasted : remedy) {
    if (pasted[0] == '%') changed.append(pasted).append("\n");
  }
  return changed;
}

void expect_cure(const std::string& text, const Analysis& before, const Diagnostic& finding) {
  const std::string changed = with_remedy(text, finding.finding->remedy);
  SCOPED_TRACE(to_string(finding) + changed);
  const Analysis after = analyse(changed);
  ASSERT_NE(after.verdict, Verdict::failed) << messages(after);
  for (const Diagnostic& left : with_findings(after, Severity::error)) {
    EXPECT_NE(left.message, finding.message);
  }
  const bool admits_loss = to_string(finding).find("if you can do without") != std::string::npos;
  std::optional<library::Executable> parser;
  if (after.verdict == Verdict::sound && !admits_loss) parser.emplace(after);
  for (const std::string& input : all_inputs(2, 3)) {
    EXPECT_EQ(tree_count(before, input) > 0,
              parser ? tree_of(*parser, input).has_value() : tree_count(after, input) > 0)
        << input;
  }
}

TEST(Remedies, EndTheirConflictsAndKeepTheLanguage) {
  int applied = 0;
  for (const bool bnf : {false, true}) {
    for_random_grammars(50, {3, 2, bnf}, [&](const std::string& text, Random& random) {
      const Analysis analysis = analyse(text);
      const std::vector<Diagnostic> findings = with_findings(analysis, Severity::error);
      if (findings.empty()) return;
      const Diagnostic& chosen = findings[random.below(findings.size())];
      if (chosen.finding->remedy.empty()) return;
      ++applied;
      expect_cure(text, analysis, chosen);
    });
  }
  EXPECT_GE(applied, scaled(13));
}

TEST(LostInput, IsRealAndShortOnesAreFound) {
  const std::vector<std::string> directives{"%left \"a\" \"b\"", "%right \"a\"\n%left \"b\"",
                                            "%longest S", "%longest A\n%longest S",
                                            "%prefer S over A\n%longest S"};
  int warned = 0;
  for_random_grammars(500, {2, 2, true}, [&](const std::string& text, Random& random) {
    const Analysis analysis = analyse(text + directives[random.below(directives.size())]);
    if (analysis.verdict != Verdict::sound) return;
    const library::Executable parser(analysis);
    const auto is_lost = [&](const std::string& input) {
      return !tree_of(parser, input) && tree_count(analysis, input) > 0;
    };
    const std::vector<Diagnostic> warnings = with_findings(analysis, Severity::warning);
    for (const Diagnostic& warning : warnings) {
      EXPECT_TRUE(is_lost(warning.finding->example.value())) << messages(analysis);
    }
    warned += warnings.empty() ? 0 : 1;
    if (!warnings.empty() || analysis.parser->decisions.contests.empty()) return;
    for (const std::string& input : all_inputs(2, 6)) ASSERT_FALSE(is_lost(input)) << input;
  });
  EXPECT_GE(warned, scaled(12) - 1);  // the sanitizers' few grammars need not have one
}

}  // namespace
}  // namespace readback::testing

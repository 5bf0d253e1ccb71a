// Remedies and the warnings about directives, against parsers that are run on all short inputs.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <set>
#include <sstream>

#include "findings.hpp"

namespace readback::testing {
namespace {

bool says(const std::string& message, const std::string& words) {
  return message.find(words) != std::string::npos;
}

/// What a grammar's parser makes of all short inputs. GLR takes any conflicts.
struct Behaviour {
  explicit Behaviour(const std::string& text, library::Settings settings = {}) {
    settings.general = !settings.predictive;
    settings.check_directives = false;
    const Analysis analysis = analyse(text, settings);
    const library::Executable parser(analysis);
    for (const std::string& input : all_inputs(2, 5)) {
      runtime::detail::Session session({.stop_at_first_error = true});
      const runtime::Result result = parser.parse(input, session);
      if (!result.ok()) continue;
      trees[input] = tree_of(parser, input).value() + std::to_string(result.warnings().size());
      add_rules(result.tree().root());
    }
  }

  void add_rules(runtime::Node node) {
    if (!node.is_token()) rules.emplace(node.name());
    for (const runtime::Node child : node.children()) add_rules(child);
  }

  std::map<std::string, std::string> trees;  ///< each with the number of its warnings
  std::set<std::string> rules;
};

std::string random_directives(Random& random) {
  const std::vector<std::string> directives{
      "%left \"a\" \"b\"\n", "%right \"a\"\n%left \"b\"\n", "%left \"a\"\n",
      "%longest S\n",        "%longest A\n%longest S\n",    "%prefer S over A\n%longest S\n",
      "%prefer A over S\n"};
  return directives[random.below(directives.size())];
}

/// The grammar has a rule on each line, and so has the note after its first.
std::string with_remedy(const std::string& text, const std::string& note) {
  std::map<char, std::string> rules;
  std::string directives;
  std::istringstream remedy(note.substr(note.find('\n')));
  for (std::string line; std::getline(remedy >> std::ws, line);) {
    (line[0] == '%' ? directives : rules[line[0]]).append(line).append("\n");
  }
  std::istringstream lines(text);
  std::string changed;
  for (std::string line; std::getline(lines, line);) {
    changed += rules.contains(line[0]) ? rules[line[0]] : line + "\n";
  }
  return changed + directives;
}

/// The lines that the warnings call unused.
std::set<std::uint32_t> unused_lines(const Analysis& analysis) {
  std::set<std::uint32_t> lines;
  for (const Diagnostic& each : analysis.diagnostics) {
    if (each.code == "unused-directive") lines.insert(each.place.line);
  }
  return lines;
}

void expect_cure(const std::string& text, const Diagnostic& conflict, const std::string& note) {
  const std::string changed = with_remedy(text, note);
  SCOPED_TRACE(to_string(conflict) + changed);
  const Analysis after = analyse(changed);
  ASSERT_NE(after.verdict, Verdict::failed) << messages(after);
  for (const Diagnostic& left : with_findings(after, Severity::error)) {
    EXPECT_NE(left.message, conflict.message);
  }
  const Behaviour before(text);
  const Behaviour now(changed);
  for (const auto& entry : now.trees) {
    EXPECT_GT(tree_count(analyse(text, {}, library::Stage::grammar), entry.first), 0U);
  }
  if (says(note, "input such as") || says(note, "gave up")) return;
  for (const auto& entry : before.trees)
    EXPECT_TRUE(now.trees.contains(entry.first)) << entry.first;
}

TEST(Remedies, EndTheirConflictsAndLoseNoInputUnannounced) {
  int applied = 0;
  for (const bool bnf : {false, true}) {
    for_random_grammars(60, {3, 2, bnf}, [&](std::string text, Random& random) {
      if (random.below(2) == 0) text += random_directives(random);
      const std::vector<Diagnostic> conflicts = with_findings(analyse(text), Severity::error);
      if (conflicts.empty()) return;
      const Diagnostic& chosen = conflicts[random.below(conflicts.size())];
      for (const Note& note : chosen.notes) {
        if (chosen.finding->remedy.empty() || !says(note.message, ":\n") ||
            says(note.message, "go on in two ways")) {
          continue;
        }
        ++applied;
        expect_cure(text, chosen, note.message);
      }
    });
  }
  EXPECT_GE(applied, scaled(13));
}

/// Where precedence alone leaves an input one tree, that is its tree after any remedy.
TEST(Remedies, KeepDeclaredPrecedence) {
  const std::vector<std::string> alternatives{R"(S "a" S)", "S S", R"("a" S)", R"(S "a")", "S A S"};
  for (int seed = 0; seed < scaled(24); ++seed) {
    Random random(seed);
    std::string text = R"(S = "b" | S "a" S | A)";
    text.append(" | ").append(alternatives[1 + random.below(4)]).append(" .\n");
    text += random.below(2) == 0 ? "A = \"c\" .\n" : "A = \"c\" | \"c\" S .\n";
    text += random.below(2) == 0 ? "%left \"a\"\n" : "%right \"a\"\n";
    const Behaviour before(text);
    for (const Diagnostic& conflict : with_findings(analyse(text), Severity::error)) {
      std::string note;
      for (const std::string& line : conflict.finding->remedy) note.append("\n").append(line);
      if (note.empty()) continue;
      EXPECT_EQ(Behaviour(with_remedy(text, note)).trees["babab"], before.trees.at("babab"))
          << text << note;
    }
  }
}

void expect_true_warnings(const std::string& text, const library::Settings& settings, int& warned) {
  const Analysis analysis = analyse(text, settings);
  if (analysis.verdict != Verdict::sound) return;
  SCOPED_TRACE(text + messages(analysis));
  const library::Executable parser(analysis);
  const Behaviour behaviour(text, settings);
  bool may_lose = false;
  for (const Diagnostic& warning : analysis.diagnostics) {
    may_lose = may_lose || warning.code == "lost-input" || warning.code == "unchecked-directive";
    if (warning.code == "lost-input") {
      const std::string input = warning.finding->example.value();
      EXPECT_TRUE(!tree_of(parser, input) && tree_count(analysis, input) > 0) << input;
      ++warned;
    }
    for (const std::string& rule : behaviour.rules) {
      EXPECT_FALSE(warning.code == "lost-rule" && says(warning.message, rule)) << rule;
    }
  }
  for (const std::string& input : all_inputs(2, may_lose ? 0 : 5)) {
    if (!may_lose && !behaviour.trees.contains(input)) {
      ASSERT_EQ(tree_count(analysis, input), 0U) << input;
    }
  }
}

TEST(Losses, AreRealAndShortOnesAreFound) {
  int warned = 0;
  for_random_grammars(300, {2, 2, true}, [&](const std::string& text, Random& random) {
    library::Settings settings;
    settings.general = random.below(2) == 0;
    expect_true_warnings(text + random_directives(random), settings, warned);
  });
  EXPECT_GE(warned, scaled(12) - 1);  // the sanitizers' few grammars need not have one
}

TEST(Losses, AreFoundInPredictiveParsers) {
  int warned = 0;
  library::Settings settings;
  settings.predictive = true;
  for_random_grammars(300, {2, 2, false}, [&](const std::string& text, Random&) {
    expect_true_warnings(text + "%longest A\n%longest S\n", settings, warned);
  });
}

TEST(Remedies, SayWhatAPredictiveParserLoses) {
  int cured = 0;
  library::Settings settings;
  settings.predictive = true;
  const std::vector<std::string> parts{R"("a")",     R"("b")",       R"([ "a" ])",
                                       R"({ "b" })", R"([ "b" A ])", R"({ "a" "b" })"};
  for (int seed = 0; seed < scaled(100); ++seed) {
    Random random(seed);
    const auto part = [&] { return " " + parts[random.below(parts.size())]; };
    std::string text = "S = A";
    text.append(part()).append(part()).append(" .\nA =").append(part()).append(part()).append(
        " .\n");
    SCOPED_TRACE(text);
    const Analysis analysis = analyse(text, settings);
    const std::vector<Diagnostic> conflicts = with_findings(analysis, Severity::error);
    if (conflicts.size() != 1 || conflicts[0].code != "conflict") continue;
    if (conflicts[0].finding->remedy.empty()) continue;
    ++cured;
    const std::string& note = conflicts[0].notes.back().message;
    const std::string changed = with_remedy(text, note);
    ASSERT_EQ(analyse(changed, settings).verdict, Verdict::sound) << note;
    if (says(note, "input such as") || says(note, "gave up")) continue;
    const Behaviour now(changed, settings);
    for (const std::string& input : all_inputs(2, 5)) {
      EXPECT_EQ(now.trees.contains(input), tree_count(analysis, input) > 0) << input;
    }
  }
  EXPECT_GE(cured, scaled(10) - 1);
}

TEST(UnusedDirectives, ChangeNoTreeAndNoWarning) {
  const std::vector<std::string> directives{"%first S",   "%first A",         "%longest S",
                                            "%longest A", "%prefer A over S", "%left \"a\"",
                                            "%pick A",    "%pick S",          "%pick \"a\""};
  int unused = 0;
  for_random_grammars(150, {3, 2, false}, [&](const std::string& text, Random& random) {
    const std::string& directive = directives[random.below(directives.size())];
    const Analysis analysis = analyse(directive + "\n%glr\n" + text);
    if (analysis.verdict != Verdict::sound || !unused_lines(analysis).contains(1)) return;
    ++unused;
    EXPECT_EQ(Behaviour(directive + "\n" + text).trees, Behaviour(text).trees) << directive;
  });
  EXPECT_GE(unused, scaled(15));
}

}  // namespace
}  // namespace readback::testing

// What the tests of explanations and of advice share.
#pragma once

#include <gtest/gtest.h>

#include "oracle/exhaustive_parser.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {

using library::Analysis;
using library::Verdict;

inline std::string without_blanks(std::string text) {
  std::erase(text, ' ');
  return text;
}

inline std::size_t tree_count(const Analysis& analysis, const std::string& input) {
  return oracle::trees(*analysis.grammar, without_blanks(input)).size();
}

inline std::vector<Diagnostic> with_findings(const Analysis& analysis, Severity severity) {
  std::vector<Diagnostic> found = analysis.diagnostics;
  std::erase_if(found,
                [&](const auto& each) { return !each.finding || each.severity != severity; });
  return found;
}

inline library::Settings constructed_by(lr::Method method, std::uint32_t k) {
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

}  // namespace readback::testing

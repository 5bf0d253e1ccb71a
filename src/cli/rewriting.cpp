#include "cli/rewriting.hpp"

#include <algorithm>
#include <iostream>
#include <utility>

#include "lr/yacc_conflicts.hpp"
#include "text/output.hpp"

namespace readback::cli {
namespace {

/// Rewriting can nest a rule more deeply, or make a file longer, than may be read.
library::Analysis read_again(const library::GrammarFile& result, notation::Notation notation,
                             const std::string& original) {
  library::Settings settings;
  settings.load.notation = notation;
  library::Analysis analysis = library::analyse(result, settings, library::Stage::grammar);
  for (const Diagnostic& each : analysis.diagnostics) {
    if (each.severity != Severity::error) continue;
    throw text::Failure(text::file_error(original, each.code,
                                         "the result could not be read again: " + each.message));
  }
  return analysis;
}

/// Other rules have other conflicts, and Bison refuses a wrong `%expect`. One that settled nothing
/// must not start to. Returns whether the document has changed.
bool adapt_expectation(grammar::Document& document, const grammar::Grammar& before,
                       const grammar::Grammar& after) {
  auto& expected = document.expected_conflicts;
  if (!expected) return false;
  const grammar::ConflictCounts found = lr::conflicts_as_in_yacc(after, {}).counts;
  if (before.settles_like_yacc() || before.allows_conflicts)
    return std::exchange(expected->counts, found) != found;
  if (found == grammar::ConflictCounts{} && expected->counts == found) return false;
  expected.reset();
  return true;
}

/// A rule that is given in several places, or has a mid-rule action, is written in another order.
bool keeps_order_of_alternatives(const grammar::Grammar& grammar) {
  const auto overlap = [](const grammar::Rule& rule, const grammar::Rule& next) {
    const auto& parts = rule.expression.parts;
    const text::Span last = parts.empty() ? rule.span : parts.back().span;
    return last.source == next.span.source && last.begin > next.span.begin;
  };
  return std::ranges::adjacent_find(grammar.rules, overlap) == grammar.rules.end();
}

}  // namespace

void RewritingOptions::add_to(CLI::App& app) {
  grammar.add_reading(app);
  app.add_option("-o,--output", output, "The file to write; else standard output")
      ->option_text("FILE");
}

ExitStatus RewritingOptions::run(
    notation::Notation notation,
    const std::function<std::string(const grammar::Document&, text::Diagnostics&)>& write) const {
  const library::Analysis analysis = grammar.analyse(library::Stage::grammar);
  print(analysis.diagnostics);
  if (analysis.verdict != library::Verdict::sound) return status_of(analysis.verdict);
  grammar::Document document = *analysis.document;
  const std::string name = has_file() ? *output : "<stdout>";
  text::Diagnostics warnings;
  std::string result = write(document, warnings);
  const library::Analysis again = read_again({name, result}, notation, grammar.path());
  const char* difference = nullptr;
  if (adapt_expectation(document, *analysis.grammar, *again.grammar)) {
    text::Diagnostics known;
    const std::string first = std::exchange(result, write(document, known));
    if (result != first) difference = "has another %expect";
  }
  if (analysis.grammar->settles_like_yacc()) {
    const grammar::ExpectedConflicts& expected = *analysis.document->expected_conflicts;
    if (expected.counts.reduce_reduce > 0 && !keeps_order_of_alternatives(*analysis.grammar))
      difference = "has the alternatives in another order";
    if (difference != nullptr) {
      warnings.push_back(text::warning(
          expected.span, "expect",
          std::string("the result ") + difference + ", so it may settle conflicts in other ways"));
    }
  }
  print(warnings);
  if (has_file()) {
    text::write_atomically({{*output, result}});
  } else {
    std::cout << result;
  }
  return kSuccess;
}

}  // namespace readback::cli

// Built with the parser of shapes.ebnf, and the library. It prints consumer.txt.
#include <iostream>
#include <readback/library/grammar.hpp>
#include <readback/library/regex.hpp>

#include "shapes.hpp"

namespace {

template <class... Values>
void say(const Values&... values) {
  const char* gap = "";
  ((std::cout << gap << values, gap = " "), ...);
  std::cout << '\n';
}

int value_of(shapes::Sum sum) {
  using shapes::Sum;
  return shapes::fold(
      sum, [](Sum::Number number) { return std::stoi(std::string(number.text())); },
      [](Sum::SumPlusSum, int left, int right) { return left + right; },
      [](Sum::MinusSum, int operand) { return -operand; }, [](Sum) { return 0; });
}

void views() {
  using shapes::Entry;
  shapes::Parser parser;
  const shapes::Result result =
      parser.parse("USE a.b as c; (* why *)\nif -1 + 3 then x := 2; else pairs k: [[v]]; /d/");
  for (const Entry entry : shapes::root(result).entries()) {
    say(entry.index(), entry.variant().index(), entry.is<Entry::Use>(), entry.line(),
        entry.column(), entry.span().begin, entry.span().end, entry.node().name());
    entry.visit([](Entry::Use use) { say(use.names().size(), use.as_name()->text()); },
                [](Entry::If branch) {
                  say(value_of(branch.condition()),
                      branch.then_entry().as<Entry::Assignment>()->name().text(),
                      branch.else_entry()->text());
                },
                [](auto other) { say(other.text()); });
  }
  struct {
    static void enter(Entry::Pairs pairs) { say("enter", pairs.text()); }
    static void leave(shapes::Path path) { say("leave", path.text()); }
  } visitor;
  shapes::walk(shapes::root(result), visitor);
  for (const shapes::Node token : result.tree().root().tokens()) {
    for (const auto piece : token.leading_trivia()) {
      if (piece.kind == decltype(piece.kind)::comment) say(piece.text, piece.span.begin);
    }
  }
  say(result.tree().size(), result.tree().is_ambiguous(), result.warnings().size(),
      result.tree().trailing_trivia().text().size(), parser.validate("use"));
  const shapes::Result sum = parser.parse_from("sum", "1 + 2");
  say(value_of(shapes::root<shapes::Sum>(sum)));
}

void errors_and_tokens() {
  const shapes::Result broken = shapes::Parser().parse("use a");
  const shapes::Error& error = broken.errors().front();
  say(broken.ok(), error.kind == shapes::Error::Kind::syntax, error.line, error.column,
      error.span.begin, error.expected.size(), error.message.empty(), error.notes.size() < 9);
  for (const shapes::Node entry : broken.tree().root().children()) {
    for (const shapes::Node child : entry.children()) say(child.is_token(), child.is_missing());
  }
  say(broken.tree().skipped().size(),
      shapes::Parser({.stop_at_first_error = true}).parse("use a").tree().empty());
  const std::vector<shapes::InputToken> tokens{{shapes::Parser::token_kind("\"/\""), 0, 1}};
  readback::runtime::print(std::cout, shapes::Parser().parse("*", tokens).tree(),
                           {readback::runtime::Format::json, true});
}

void library() {
  const auto refused = readback::Grammar::from_file("dangling.ebnf");
  const readback::Diagnostic& conflict = refused.diagnostics().front();
  say(refused.ok(), conflict.severity == readback::Severity::error, conflict.code,
      conflict.place.file, conflict.place.line, conflict.finding->kind,
      *conflict.finding->ambiguous, to_string(conflict).empty());
  const readback::GrammarOptions options{
      .start = "s", .notation = "readback", .import_paths = {"."}, .allow_conflicts = true};
  readback::Parser parser(readback::Grammar::from_text(R"(%import "dangling.ebnf")", options));
  say(parser.parse("iixex").tree().is_ambiguous());

  const readback::RegexVerdict verdict =
      *readback::check_regex("(a+)+", {.ignore_case = false, .xml = false}).verdict;
  say(verdict.strongly_unambiguous, verdict.weakly_unambiguous, verdict.epsilon_normal_form,
      verdict.star_normal_form, verdict.deterministic, *verdict.witness, verdict.readings.size(),
      verdict.growth == readback::RegexGrowth::exponential, verdict.pump.has_value());
  readback::check_regex_lines("patterns", "a\n\n(", {}, [](const readback::RegexReport& report) {
    say(report.line, report.pattern, report.verdict.has_value(), report.diagnostics.size());
  });
}

}  // namespace

int main() {  // NOLINT(bugprone-exception-escape)
  views();
  errors_and_tokens();
  library();
}

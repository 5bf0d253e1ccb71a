// Uses a generated parser, a grammar that is loaded at run time, and the check of a pattern.
#include <iostream>
#include <readback/library/grammar.hpp>
#include <readback/library/regex.hpp>

#include "word_list.hpp"

int main(int /*argc*/, char** argv) {
  std::cout << word_list::Parser().parse(argv[1]).ok() << '\n';

  // The tree outlives its parser and its grammar.
  const readback::Result result =
      readback::Parser(readback::Grammar::from_file(argv[2])).parse(" [1,\n true]");
  for (const readback::Node token : result.tree().root().tokens()) {
    for (const auto piece : token.leading_trivia()) std::cout << piece.text.size() << ' ';
    std::cout << token.text() << '@' << token.line() << ':' << token.column() << ' ';
  }
  std::cout << '\n';

  const char* const ambiguous = R"(S = S S | "a" .)";
  const readback::Grammar refused = readback::Grammar::from_text(ambiguous);
  std::cout << refused.ok() << ' ' << refused.diagnostics().front().code << ' '
            << readback::Parser(refused).parse("a").errors().front().message << '\n';
  readback::Parser general(readback::Grammar::from_text(ambiguous, {.allow_conflicts = true}));
  std::cout << general.parse("aaa").tree().is_ambiguous() << '\n';
  for (const readback::Grammar& bad : {readback::Grammar::from_file("nowhere.ebnf"),
                                       readback::Grammar::from_text("", {.notation = "peg"})}) {
    std::cout << bad.ok() << ' ' << bad.diagnostics().front().code << '\n';
  }

  std::cout << *readback::check_regex("(a|ab)(c|bc)").verdict->witness << '\n';
}

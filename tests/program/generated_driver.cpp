// Runs the parsers that test_generated.py has generated. `driver NAME INPUT...` does what
// `readback parse --format json` does, and `driver` alone reports on the interface of a parser.
#include <iostream>
#include <string>
#include <string_view>
#include <vector>

#include "parser_driver.hpp"

// Includes all parsers, `lists` among them, and defines driver::kPrograms.
#include "parsers.inc"

namespace driver {

void show(lists::Node node) {
  std::cout << node.name() << ' ' << node.span().begin << '-' << node.span().end;
  if (node.is_token()) std::cout << ' ' << node.text();
  std::cout << " (" << node.children().size();
  for (const lists::Node child : node.children()) {
    std::cout << ", ";
    show(child);
  }
  std::cout << ')';
}

void show(const lists::Result& result) {
  std::cout << result.ok() << ' ' << result.tree().size() << ' ';
  if (!result.tree().empty()) show(result.tree().root());
  if (!result.tree().empty() && !result.ok()) std::cout << ' ';
  for (const lists::Error& error : result.errors()) {
    std::cout << error.line << ':' << error.column << ' ' << error.span.begin << '-'
              << error.span.end;
    for (const std::string& name : error.expected) std::cout << ' ' << name;
  }
  std::cout << '\n';
}

/// The results are shown after later parses, and after their parser is gone.
void show_interface() {
  const std::string deep = std::string(1'000'000, '[') + std::string(1'000'000, ']');
  std::vector<lists::Result> results;
  {
    lists::Parser parser;
    for (const std::string_view text : {" [ab []] ", "[\n é ]]", "[x]"}) {
      results.push_back(parser.parse(text));
    }
    results.push_back(parser.parse(std::string_view()));
    for (const char* rule : {"pair", "none"}) results.push_back(parser.parse_from(rule, "a b"));
    const auto kind = lists::Parser::token_kind;
    for (const lists::InputToken middle :
         {lists::InputToken{kind("word"), 1, 3}, {kind("none"), 1, 3}, {kind("word"), 1, 9}}) {
      const std::vector<lists::InputToken> tokens{
          {kind("\"[\""), 0, 1}, middle, {kind("\"]\""), 3, 4}};
      results.push_back(parser.parse("<12>", tokens));
    }
    std::cout << parser.parse(deep).tree().size() << '\n';
  }
  for (const lists::Result& result : results) show(result);
}

}  // namespace driver

int main(int argc, char** argv) {
  if (argc > 1) return driver::kPrograms.at(argv[1])({argv + 2, argv + argc});
  driver::show_interface();
}

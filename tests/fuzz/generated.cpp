// Generated parsers, repair included, against what `parse` does. The first byte picks the grammar.
#include "fuzzed_json.hpp"
#include "fuzzed_layout.hpp"
#include "fuzzed_lua.hpp"
#include "readback/library/grammar.hpp"
#include "targets.hpp"

namespace readback::fuzz {
namespace {

template <class Generated>
void compare(const char* path, std::string_view text) {
  static const Grammar grammar = Grammar::from_file(path);
  require(grammar.ok(), "the grammar can be read");
  Generated generated;
  const Result ours = generated.parse(text);
  const std::string expected = printed(Parser(grammar).parse(text), text);
  const std::string found = printed(ours, text);
  require(found == expected, "the two agree:\n" + found + expected);
  require(generated.validate(text) == ours.ok(), "to validate gives the same verdict");
  if (ours.tree().empty()) return;
  std::string again;
  for (const Node token : ours.tree().root().tokens()) {
    again.append(token.leading_trivia().text()).append(token.text());
  }
  require(again.append(ours.tree().trailing_trivia().text()) == text, "the tree has all the text");
}

}  // namespace

void try_generated(std::string_view bytes) {
  if (bytes.empty()) return;
  const std::string_view text = bytes.substr(1);
  switch (static_cast<unsigned char>(bytes.front()) % 3) {
    case 0: return compare<fuzzed_json::Parser>(READBACK_ROOT "/grammars/json.ebnf", text);
    case 1: return compare<fuzzed_lua::Parser>(READBACK_ROOT "/grammars/lua.ebnf", text);
    default: return compare<fuzzed_layout::Parser>(READBACK_ROOT "/tests/fuzz/layout.ebnf", text);
  }
}

}  // namespace readback::fuzz

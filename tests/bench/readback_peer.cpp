// A generated parser behind the interface of the peers' timing driver.
// `run` generates it under the name `subject`.
#include <cstddef>
#include <string_view>

#include "bench.h"
#include "subject.hpp"

namespace {

subject::Parser parser;
std::size_t last_size = 0;

}  // namespace

void reserve(std::size_t /*longest_input*/) {}

bool build_tree(char* text, std::size_t size) {
  const auto result = parser.parse(std::string_view(text, size));
  last_size = result.tree().size();
  return result.ok();
}

bool recognise(char* text, std::size_t size) { return parser.validate({text, size}); }
bool lex_only(char* /*text*/, std::size_t /*size*/) { return false; }
void summarise(Summary& summary) { summary.nodes += last_size; }

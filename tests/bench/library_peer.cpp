// The parser of `readback parse` behind the interface of the peers' timing driver. GRAMMAR names
// the grammar's file.
#include <cstddef>

#include "bench.h"
#include "readback/library/grammar.hpp"

namespace {

readback::Parser& parser() {
  static readback::Parser only(readback::Grammar::from_file(GRAMMAR));
  return only;
}

std::size_t last_size = 0;

}  // namespace

void reserve(std::size_t /*longest_input*/) { parser(); }

bool build_tree(char* text, std::size_t size) {
  const auto result = parser().parse({text, size});
  last_size = result.tree().size();
  return result.ok();
}

bool recognise(char* /*text*/, std::size_t /*size*/) { return false; }
bool lex_only(char* /*text*/, std::size_t /*size*/) { return false; }
void summarise(Summary& summary) { summary.nodes += last_size; }

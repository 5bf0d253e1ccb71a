// tree-sitter, with its own tree. LANGUAGE names the function that gives the grammar.
// Errors are not counted: its grammars are not quite the languages' own.
#include <tree_sitter/api.h>

#include "bench.h"

extern "C" const TSLanguage* LANGUAGE();

static TSParser* const parser = ts_parser_new();

void reserve(size_t) { ts_parser_set_language(parser, LANGUAGE()); }

bool build_tree(char* text, size_t size) {
  TSTree* const tree = ts_parser_parse_string(parser, nullptr, text, static_cast<uint32_t>(size));
  if (tree == nullptr) return false;
  ts_tree_delete(tree);
  return true;
}

bool recognise(char*, size_t) { return false; }
bool lex_only(char*, size_t) { return false; }
void summarise(Summary&) {}

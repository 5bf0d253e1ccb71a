// simdjson's document. It decodes strings and numbers, and picks its vector code as it starts.
#include <simdjson.h>

#include "bench.h"

static_assert(kPadding >= simdjson::SIMDJSON_PADDING);

static simdjson::dom::parser parser;

void reserve(size_t) {}
bool build_tree(char* text, size_t size) { return parser.parse(text, size, false).error() == simdjson::SUCCESS; }
bool recognise(char*, size_t) { return false; }
bool lex_only(char*, size_t) { return false; }
void summarise(Summary&) {}

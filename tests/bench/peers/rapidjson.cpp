// RapidJSON's document, in a warm pool. It decodes strings and numbers.
#include <rapidjson/document.h>

#include <vector>

#include "bench.h"

static std::vector<char> pool;

void reserve(size_t longest_input) { pool.resize(16 * longest_input + 4096); }

bool build_tree(char* text, size_t) {
  rapidjson::MemoryPoolAllocator<> allocator(pool.data(), pool.size());
  rapidjson::Document document(&allocator);
  return !document.Parse(text).HasParseError();
}

bool recognise(char*, size_t) { return false; }
bool lex_only(char*, size_t) { return false; }
void summarise(Summary&) {}

// Indents the JSON on standard input.
#include <cstddef>
#include <iostream>
#include <iterator>
#include <string>

#include "json.hpp"

/// These functions recurse, so what lies deeper than this is left as it is.
constexpr std::size_t kDeepest = 200;

void write(json::Value value, std::size_t depth);

void write(json::Member member, std::size_t depth) {
  std::cout << member.string().text() << ": ";
  write(member.value(), depth);
}

template <class Item>
void write_list(char opener, json::Range<Item> items, char closer, std::size_t depth) {
  std::cout << opener;
  const char* separator = "\n";
  for (const Item item : items) {
    std::cout << separator << std::string(2 * depth + 2, ' ');
    write(item, depth + 1);
    separator = ",\n";
  }
  if (!items.empty()) std::cout << '\n' << std::string(2 * depth, ' ');
  std::cout << closer;
}

void write(json::Value value, std::size_t depth) {
  if (depth > kDeepest) {
    std::cout << value.text();
    return;
  }
  value.visit([&](json::Object object) { write_list('{', object.members(), '}', depth); },
              [&](json::Array array) { write_list('[', array.values(), ']', depth); },
              [&](auto scalar) { std::cout << scalar.text(); });
}

int main() {
  const std::string text(std::istreambuf_iterator<char>(std::cin), {});
  const json::Result result = json::Parser().parse(text);
  for (const json::Error& error : result.errors()) {
    std::cerr << error.line << ':' << error.column << ": " << error.message << '\n';
  }
  if (!result.ok()) return 1;
  write(json::root(result), 0);
  std::cout << '\n';
}

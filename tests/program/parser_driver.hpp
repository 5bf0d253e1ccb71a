// Runs a generated parser as `readback parse --format json` would, with each input placed where a
// read past either of its ends is a crash.
#pragma once

#include <sys/mman.h>

#include <algorithm>
#include <cstdlib>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "readback/runtime/program.hpp"

namespace driver {

using Program = int (*)(const std::vector<std::string>& inputs);

/// A multiple of every page size, and longer than every input.
constexpr std::size_t kRoom = 1 << 16;

/// Memory that has nothing readable on either side.
inline char* guarded_room() {
  void* const all = mmap(nullptr, 3 * kRoom, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  char* const room = static_cast<char*>(all) + kRoom;
  if (all == MAP_FAILED || mprotect(room, kRoom, PROT_READ | PROT_WRITE) != 0) std::abort();
  return room;
}

inline std::string_view placed(std::string_view text, char* at) {
  std::copy(text.begin(), text.end(), at);
  return {at, text.size()};
}

template <class Parser>
int run(const std::vector<std::string>& inputs) {
  Parser parser;
  char* const room = guarded_room();
  readback::runtime::detail::ParseRequest request;
  request.inputs = inputs;
  request.format = "json";
  return readback::runtime::detail::parse_inputs(request, [&](std::string_view text) {
    const bool is_valid = parser.validate(placed(text, room));
    const std::string_view last = placed(text, room + kRoom - text.size());
    auto result = parser.parse(last);
    if (result.ok() != is_valid || parser.validate(last) != is_valid) std::abort();
    return result;
  });
}

}  // namespace driver

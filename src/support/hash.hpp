// One hash for numbers, ids, ranges, tuples, and classes that have a hash() member.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <tuple>
#include <unordered_map>
#include <unordered_set>

namespace readback {

struct Hash {
  template <class T>
  std::size_t operator()(const T& value) const {
    if constexpr (requires { value.hash(); }) {
      return value.hash();
    } else if constexpr (requires { static_cast<std::uint64_t>(value); }) {
      return static_cast<std::uint64_t>(value);
    } else if constexpr (requires { value.begin(); }) {
      std::size_t seed = 0;
      for (const auto& element : value) seed = mix(seed, (*this)(element));
      return seed;
    } else {
      std::size_t seed = 0;
      std::apply([&](const auto&... field) { ((seed = mix(seed, (*this)(field))), ...); }, value);
      return seed;
    }
  }

  static std::size_t mix(std::uint64_t seed, std::uint64_t value) {
    seed = (seed + value + 1) * 0x9E3779B97F4A7C15U;
    return seed ^ (seed >> 29);
  }
};

template <class... Fields>
std::size_t hash_of(const Fields&... fields) {
  return Hash{}(std::tie(fields...));
}

template <class Key, class Value>
using HashMap = std::unordered_map<Key, Value, Hash>;

template <class Key>
using HashSet = std::unordered_set<Key, Hash>;

}  // namespace readback

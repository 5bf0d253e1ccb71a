// Random choices that are the same with every standard library.
#pragma once

#include <cstddef>
#include <cstdint>
#include <random>

namespace readback::sample {

class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  std::uint32_t below(std::size_t count) { return static_cast<std::uint32_t>(engine_() % count); }

  template <class Container>
  const auto& one_of(const Container& all) {
    return all[below(all.size())];
  }

 private:
  std::mt19937_64 engine_;
};

}  // namespace readback::sample

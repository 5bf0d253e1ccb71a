#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace readback {

/// Collects numbers below a bound and hands them out in order, again and again. Only the words of
/// bits that they fall into are sorted, so it is fast both for a few of very many and for most.
class Marks {
 public:
  explicit Marks(std::size_t bound) : words_(bound / 64 + 1) {}

  /// Returns whether the number is new.
  bool insert(std::uint32_t number) {
    std::uint64_t& word = words_[number / 64];
    const std::uint64_t bit = std::uint64_t{1} << (number % 64);
    if (word == 0) used_.push_back(number / 64);
    return (std::exchange(word, word | bit) & bit) == 0;
  }

  /// Calls `visit` with each number, ascending, and forgets them all. It must not insert any.
  template <class Visit>
  void drain(Visit visit) {
    std::ranges::sort(used_);
    for (const std::uint32_t index : used_) {
      for (std::uint64_t rest = std::exchange(words_[index], 0); rest != 0; rest &= rest - 1) {
        visit(index * 64 + static_cast<std::uint32_t>(std::countr_zero(rest)));
      }
    }
    used_.clear();
  }

 private:
  std::vector<std::uint64_t> words_;
  std::vector<std::uint32_t> used_;
};

}  // namespace readback

#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include "support/hash.hpp"
#include "support/limits.hpp"

namespace readback::regular {

/// What a search of a product has seen: a bit matrix of which only the squares in use exist. Pairs
/// that are visited one after another tend to lie in the same square.
class PairSet {
 public:
  static constexpr std::size_t kMostPairs = 5 * limits::kAutomatonMoves;

  PairSet() = default;
  PairSet(const PairSet&) = delete;
  PairSet& operator=(const PairSet&) = delete;

  /// Returns whether the pair is new. Throws LimitExceeded.
  bool insert(std::uint32_t row, std::uint32_t column) {
    const std::uint64_t key = std::uint64_t{row / kSide} << 32 | column / kSide;
    if (recent_ == nullptr || key != recent_key_) {
      recent_key_ = key;
      recent_ = &squares_[key];
    }
    std::uint32_t& word = (*recent_)[row % kSide];
    const std::uint32_t bit = 1U << column % kSide;
    if ((word & bit) != 0) return false;
    word |= bit;
    enforce_limit(++size_ + kSquareCost * squares_.size(), kMostPairs,
                  "pairs of states to compare readings");
    return true;
  }

 private:
  static constexpr std::uint32_t kSide = 32;
  static constexpr std::size_t kSquareCost = 6;  ///< in pairs, so that the limit bounds memory
  using Square = std::array<std::uint32_t, kSide>;

  HashMap<std::uint64_t, Square> squares_;
  Square* recent_ = nullptr;
  std::uint64_t recent_key_ = 0;
  std::size_t size_ = 0;
};

}  // namespace readback::regular

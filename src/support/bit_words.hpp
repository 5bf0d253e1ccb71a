// The storage of a BitSet. Most sets are of a grammar's tokens, and fit into it without the heap.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>

namespace readback {

class BitWords {
 public:
  BitWords() = default;
  BitWords(const BitWords& other) { *this = other; }
  BitWords(BitWords&& other) noexcept { *this = std::move(other); }
  ~BitWords() = default;

  BitWords& operator=(const BitWords& other) {
    if (this == &other) return *this;
    if (far_ == nullptr && other.far_ == nullptr) {
      near_ = other.near_;
    } else {
      reserve(other.size_);
      std::copy_n(other.begin(), other.size_, data());
    }
    size_ = other.size_;
    return *this;
  }
  BitWords& operator=(BitWords&& other) noexcept {
    far_ = std::move(other.far_);
    near_ = other.near_;
    size_ = std::exchange(other.size_, 0);
    capacity_ = std::exchange(other.capacity_, kNearWords);
    return *this;
  }

  bool empty() const { return size_ == 0; }
  std::size_t size() const { return size_; }
  std::uint64_t* data() { return far_ != nullptr ? far_.get() : near_.data(); }
  const std::uint64_t* begin() const { return far_ != nullptr ? far_.get() : near_.data(); }
  const std::uint64_t* end() const { return begin() + size_; }
  std::uint64_t& operator[](std::size_t index) { return data()[index]; }
  std::uint64_t operator[](std::size_t index) const { return begin()[index]; }

  /// New words are zero.
  void resize(std::size_t size) {
    reserve(size);
    if (size > size_) std::fill(data() + size_, data() + size, 0);
    size_ = static_cast<std::uint32_t>(size);
  }

  bool operator==(const BitWords& other) const { return std::ranges::equal(*this, other); }

 private:
  static constexpr std::uint32_t kNearWords = 2;
  using Block = std::uint64_t[];  // NOLINT(modernize-avoid-c-arrays)

  void reserve(std::size_t size) {
    if (size <= capacity_) return;
    const std::size_t capacity = std::max(size, 2 * std::size_t{capacity_});
    auto larger = std::make_unique_for_overwrite<Block>(capacity);
    std::copy_n(begin(), size_, larger.get());
    far_ = std::move(larger);
    capacity_ = static_cast<std::uint32_t>(capacity);
  }

  std::unique_ptr<Block> far_;
  std::array<std::uint64_t, kNearWords> near_{};
  std::uint32_t size_ = 0;
  std::uint32_t capacity_ = kNearWords;
};

}  // namespace readback

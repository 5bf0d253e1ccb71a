#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <iterator>
#include <vector>

#include "support/bit_words.hpp"
#include "support/hash.hpp"

namespace readback {

/// A set of small numbers that grows as needed. The last word is never zero, so that equal sets
/// have equal words.
class BitSet {
 public:
  class Iterator {
   public:
    using iterator_category = std::input_iterator_tag;
    using value_type = std::uint32_t;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = std::uint32_t;

    Iterator(const BitSet& set, std::size_t word) : words_(&set.words_), word_(word) { load(); }

    std::uint32_t operator*() const {
      return static_cast<std::uint32_t>(word_ * 64) +
             static_cast<std::uint32_t>(std::countr_zero(rest_));
    }
    Iterator& operator++() {
      rest_ &= rest_ - 1;
      if (rest_ == 0) {
        ++word_;
        load();
      }
      return *this;
    }
    bool operator==(const Iterator&) const = default;

   private:
    void load() {
      while (word_ < words_->size() && (*words_)[word_] == 0) ++word_;
      if (word_ < words_->size()) rest_ = (*words_)[word_];
    }

    const BitWords* words_;
    std::size_t word_;
    std::uint64_t rest_ = 0;
  };

  BitSet() = default;
  BitSet(std::initializer_list<std::uint32_t> members) {
    for (const std::uint32_t member : members) insert(member);
  }

  bool empty() const { return words_.empty(); }
  bool contains(std::uint32_t member) const {
    return member / 64 < words_.size() && (words_[member / 64] & bit(member)) != 0;
  }
  std::size_t size() const {
    std::size_t count = 0;
    for (const std::uint64_t word : words_) count += static_cast<std::size_t>(std::popcount(word));
    return count;
  }
  bool intersects(const BitSet& other) const {
    for (std::size_t i = 0; i < std::min(words_.size(), other.words_.size()); ++i) {
      if ((words_[i] & other.words_[i]) != 0) return true;
    }
    return false;
  }

  /// Returns whether the set grew.
  bool insert(std::uint32_t member) {
    if (contains(member)) return false;
    if (member / 64 >= words_.size()) words_.resize(member / 64 + 1);
    words_[member / 64] |= bit(member);
    return true;
  }
  bool insert_all(const BitSet& other) {
    if (other.words_.size() > words_.size()) words_.resize(other.words_.size());
    std::uint64_t added = 0;
    std::uint64_t* own = words_.data();
    for (const std::uint64_t word : other.words_) {
      added |= word & ~*own;
      *own++ |= word;
    }
    return added != 0;
  }
  void erase(std::uint32_t member) {
    if (!contains(member)) return;
    words_[member / 64] &= ~bit(member);
    trim();
  }

  /// Keeps its memory.
  void clear() { words_.resize(0); }

  /// Bit i tells whether `first + i` is a member.
  std::uint64_t window(std::size_t first) const {
    const auto word = [&](std::size_t at) { return at < words_.size() ? words_[at] : 0; };
    const std::size_t shift = first % 64;
    return word(first / 64) >> shift | (shift == 0 ? 0 : word(first / 64 + 1) << (64 - shift));
  }

  friend BitSet operator&(BitSet left, const BitSet& right) {
    left.words_.resize(std::min(left.words_.size(), right.words_.size()));
    for (std::size_t i = 0; i < left.words_.size(); ++i) left.words_[i] &= right.words_[i];
    left.trim();
    return left;
  }
  friend BitSet operator-(BitSet left, const BitSet& right) {
    for (std::size_t i = 0; i < std::min(left.words_.size(), right.words_.size()); ++i) {
      left.words_[i] &= ~right.words_[i];
    }
    left.trim();
    return left;
  }

  Iterator begin() const { return {*this, 0}; }
  Iterator end() const { return {*this, words_.size()}; }
  std::size_t hash() const { return Hash{}(words_); }
  std::size_t words() const { return words_.size(); }
  bool operator==(const BitSet&) const = default;

 private:
  static std::uint64_t bit(std::uint32_t member) { return std::uint64_t{1} << (member % 64); }
  void trim() {
    std::size_t size = words_.size();
    while (size > 0 && words_[size - 1] == 0) --size;
    words_.resize(size);
  }

  BitWords words_;
};

}  // namespace readback

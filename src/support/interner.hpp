#pragma once

#include <algorithm>
#include <cstdint>
#include <deque>
#include <iterator>
#include <utility>
#include <vector>

#include "support/hash.hpp"
#include "support/id.hpp"

namespace readback {

/// Numbers distinct values in the order in which they first come. References to them stay valid,
/// so an interner is also the work list of a breadth-first construction.
template <class Value, class Index = std::uint32_t>
class Interner {
 public:
  Index intern(const Value& value) { return add(value); }
  Index intern(Value&& value) { return add(std::move(value)); }

  /// The value's number, or kNone.
  Index find(const Value& value) const {
    return Index(slots_.empty() ? kNone : slots_[locate(value, short_hash(value))].index);
  }

  const Value& operator[](Index index) const { return values_[index]; }
  std::uint32_t size() const { return size32(values_); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

  /// All values, by their numbers.
  std::vector<Value> release() && {
    return {std::make_move_iterator(values_.begin()), std::make_move_iterator(values_.end())};
  }

 private:
  struct Slot {
    std::uint32_t hash = 0;
    std::uint32_t index = kNone;
  };

  static std::uint32_t short_hash(const Value& value) {
    return static_cast<std::uint32_t>(Hash::mix(0, Hash{}(value)) >> 32U);
  }

  template <class Given>
  Index add(Given&& value) {
    if (room_ == 0) grow();
    const std::uint32_t hash = short_hash(value);
    Slot& slot = slots_[locate(value, hash)];
    if (slot.index == kNone) {
      values_.push_back(std::forward<Given>(value));
      slot = {hash, size() - 1};
      --room_;
    }
    return Index(slot.index);
  }

  /// The value's slot, or else the free one that it would get.
  std::size_t locate(const Value& value, std::uint32_t hash) const {
    const std::size_t mask = slots_.size() - 1;
    for (std::size_t at = hash & mask;; at = (at + 1) & mask) {
      const Slot& slot = slots_[at];
      if (slot.index == kNone || (slot.hash == hash && values_[slot.index] == value)) return at;
    }
  }

  void grow() {
    const std::size_t count = std::max<std::size_t>(2 * slots_.size(), 16);
    for (const Slot& slot : std::exchange(slots_, std::vector<Slot>(count))) {
      if (slot.index == kNone) continue;
      std::size_t at = slot.hash & (count - 1);
      while (slots_[at].index != kNone) at = (at + 1) & (count - 1);
      slots_[at] = slot;
    }
    room_ = count / 2 - size();
  }

  std::deque<Value> values_;
  std::vector<Slot> slots_;  // open addressing; a power of two, and at most half full
  std::size_t room_ = 0;
};

}  // namespace readback

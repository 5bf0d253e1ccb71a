// The one hash map of the runtime. Each further kind of container would add to the time that a
// generated parser takes to compile.
#ifndef READBACK_RUNTIME_NOTEBOOK_HPP
#define READBACK_RUNTIME_NOTEBOOK_HPP

#include <cstddef>
#include <cstdint>
#include <vector>

#include "compiler.hpp"

namespace readback::runtime::detail {

constexpr std::uint64_t pair_of(std::uint32_t high, std::uint32_t low) {
  return std::uint64_t{high} << 32 | low;
}

/// From two numbers to one.
class Notebook {
 public:
  struct Key {
    std::uint64_t first;
    std::uint64_t second;
    bool operator==(const Key&) const = default;
  };

  /// 0 for a new key. The reference holds until the next call.
  READBACK_NOINLINE std::uint64_t& operator[](Key key) {
    if (2 * count_ >= slots_.size()) grow();
    Slot& slot = slots_[place_of(key)];
    if (slot.edition != edition_) {
      slot = {key, 0, edition_};
      ++count_;
    }
    return slot.value;
  }

  /// Enters the key.
  bool is_new(Key key) { return (*this)[key]++ == 0; }
  bool has(Key key) const { return count_ > 0 && slots_[place_of(key)].edition == edition_; }
  std::size_t size() const { return count_; }

  void clear() {
    ++edition_;
    count_ = 0;
  }

 private:
  struct Slot {
    Key key;
    std::uint64_t value;
    std::uint64_t edition;  ///< the slot is free unless this is the notebook's
  };

  std::size_t place_of(Key key) const {
    constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15;
    const std::uint64_t mixed = key.first * kGolden + key.second;
    const std::size_t mask = slots_.size() - 1;
    auto place = static_cast<std::size_t>((mixed ^ mixed >> 32) * kGolden >> 32) & mask;
    while (slots_[place].edition == edition_ && !(slots_[place].key == key))
      place = (place + 1) & mask;
    return place;
  }

  void grow() {
    std::vector<Slot> old(slots_.empty() ? 16 : 2 * slots_.size());
    old.swap(slots_);
    for (const Slot& slot : old) {
      if (slot.edition == edition_) slots_[place_of(slot.key)] = slot;
    }
  }

  std::vector<Slot> slots_;
  std::size_t count_ = 0;
  std::uint64_t edition_ = 1;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_NOTEBOOK_HPP

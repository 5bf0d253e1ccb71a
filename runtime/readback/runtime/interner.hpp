// Hash consing for the stacks that the search for a repair tries.
#ifndef READBACK_RUNTIME_INTERNER_HPP
#define READBACK_RUNTIME_INTERNER_HPP

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "compiler.hpp"

namespace readback::runtime::detail {

/// What a parser has read so far, by its number in some trials.
using Configuration = std::uint32_t;
inline constexpr Configuration kFailed = 0;

/// Numbers records from 0 on, so that equal records have equal numbers.
class Interner {
 public:
  using Record = std::array<std::uint32_t, 4>;

  std::size_t size() const { return records_.size(); }
  const Record& operator[](std::size_t number) const { return records_[number]; }

  READBACK_NOINLINE std::uint32_t number_of(const Record& record) {
    if (2 * size() >= slots_.size()) {
      slots_.assign(std::max<std::size_t>(2 * slots_.size(), 64), 0);
      for (std::uint32_t count = 0; const Record& known : records_) slot_of(known) = ++count;
    }
    std::uint32_t& slot = slot_of(record);
    if (slot == 0) {
      records_.push_back(record);
      slot = static_cast<std::uint32_t>(size());
    }
    return slot - 1;
  }

 private:
  std::uint32_t& slot_of(const Record& record) {
    constexpr std::uint64_t kGolden = 0x9E3779B97F4A7C15;
    std::uint64_t mixed = 0;
    for (const std::uint32_t word : record) mixed = (mixed + word) * kGolden;
    const std::size_t mask = slots_.size() - 1;
    auto place = static_cast<std::size_t>(mixed >> 32) & mask;
    while (slots_[place] != 0 && records_[slots_[place] - 1] != record) place = (place + 1) & mask;
    return slots_[place];
  }

  std::vector<Record> records_;
  std::vector<std::uint32_t> slots_;  // a number plus one, or 0 if the slot is free
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_INTERNER_HPP

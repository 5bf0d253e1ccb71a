#pragma once

#include <cstdint>
#include <deque>
#include <unordered_map>
#include <utility>

#include "support/hash.hpp"
#include "support/id.hpp"

namespace readback {

/// Numbers distinct values in the order in which they first come. References to them stay valid,
/// so an interner is also the work list of a breadth-first construction.
template <class Value, class Index = std::uint32_t>
class Interner {
 public:
  Index intern(Value value) {
    const std::size_t hash = Hash{}(value);
    if (const std::uint32_t known = locate(value, hash); known != kNone) return Index(known);
    by_hash_.emplace(hash, size());
    values_.push_back(std::move(value));
    return Index(size() - 1);
  }

  /// The value's number, or kNone.
  Index find(const Value& value) const { return Index(locate(value, Hash{}(value))); }

  const Value& operator[](Index index) const { return values_[index]; }
  std::uint32_t size() const { return size32(values_); }
  auto begin() const { return values_.begin(); }
  auto end() const { return values_.end(); }

 private:
  std::uint32_t locate(const Value& value, std::size_t hash) const {
    for (auto [entry, last] = by_hash_.equal_range(hash); entry != last; ++entry) {
      if (values_[entry->second] == value) return entry->second;
    }
    return kNone;
  }

  std::deque<Value> values_;
  std::unordered_multimap<std::size_t, std::uint32_t> by_hash_;
};

}  // namespace readback

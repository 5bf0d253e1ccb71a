#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "support/hash.hpp"

namespace readback::regular {

/// A letter of any alphabet: a code point, a byte, or a grammar's symbol.
using Letter = std::uint32_t;

struct Range {
  Letter low;
  Letter high;  ///< inclusive
  auto operator<=>(const Range&) const = default;
  std::size_t hash() const { return hash_of(low, high); }
};

/// A set of letters, as ascending ranges that do not touch.
class RangeSet {
 public:
  RangeSet() = default;
  explicit RangeSet(Letter only) : RangeSet(only, only) {}
  RangeSet(Letter low, Letter high) : ranges_{{low, high}} {}
  explicit RangeSet(std::vector<Range> ranges);

  bool empty() const { return ranges_.empty(); }
  Letter least() const { return ranges_.front().low; }
  Letter greatest() const { return ranges_.back().high; }
  bool is_single() const { return !empty() && least() == greatest(); }
  bool contains(Letter letter) const;
  bool intersects(const RangeSet& other) const;
  const std::vector<Range>& ranges() const { return ranges_; }

  friend RangeSet operator|(const RangeSet& left, const RangeSet& right);
  friend RangeSet operator-(const RangeSet& left, const RangeSet& right);
  friend RangeSet operator&(const RangeSet& left, const RangeSet& right) {
    return left - (left - right);
  }
  bool operator==(const RangeSet&) const = default;
  std::size_t hash() const { return Hash{}(ranges_); }

 private:
  std::vector<Range> ranges_;
};

}  // namespace readback::regular

#include "regular/range_set.hpp"

#include <algorithm>
#include <utility>

#include "support/sorted.hpp"

namespace readback::regular {

RangeSet::RangeSet(std::vector<Range> ranges) {
  std::ranges::sort(ranges);
  for (const Range& range : ranges) {
    if (!ranges_.empty() && range.low <= ranges_.back().high + 1) {
      ranges_.back().high = std::max(ranges_.back().high, range.high);
    } else {
      ranges_.push_back(range);
    }
  }
}

bool RangeSet::contains(Letter letter) const {
  const auto range = std::ranges::lower_bound(ranges_, letter, {}, &Range::high);
  return range != ranges_.end() && range->low <= letter;
}

bool RangeSet::intersects(const RangeSet& other) const {
  auto mine = ranges_.begin();
  auto theirs = other.ranges_.begin();
  while (mine != ranges_.end() && theirs != other.ranges_.end()) {
    if (mine->high < theirs->low) {
      ++mine;
    } else if (theirs->high < mine->low) {
      ++theirs;
    } else {
      return true;
    }
  }
  return false;
}

RangeSet operator|(const RangeSet& left, const RangeSet& right) {
  std::vector<Range> ranges = left.ranges_;
  append(ranges, right.ranges_);
  return RangeSet(std::move(ranges));
}

RangeSet operator-(const RangeSet& left, const RangeSet& right) {
  RangeSet rest;
  for (const Range& range : left.ranges_) {
    Letter low = range.low;
    for (auto hole = std::ranges::lower_bound(right.ranges_, low, {}, &Range::high);
         hole != right.ranges_.end() && hole->low <= range.high; ++hole) {
      if (low < hole->low) rest.ranges_.push_back({low, hole->low - 1});
      low = hole->high + 1;
    }
    if (low <= range.high) rest.ranges_.push_back({low, range.high});
  }
  return rest;
}

}  // namespace readback::regular

#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <queue>
#include <utility>
#include <vector>

#include "support/id.hpp"

namespace readback::explain {

/// What a search may still do. Time is never measured, so that the output repeats.
class Steps {
 public:
  explicit Steps(std::size_t count) : left_(count) {}
  /// At most `count` of the steps of `whole`, which must outlive this.
  Steps(Steps& whole, std::size_t count) : left_(std::min(count, whole.left_)), whole_(&whole) {}
  Steps(const Steps&) = delete;
  Steps& operator=(const Steps&) = delete;

  std::size_t left() const { return left_; }
  bool spent() const { return left_ == 0; }

  /// Returns whether any are left.
  bool take(std::size_t count = 1) {
    for (Steps* steps = this; steps != nullptr; steps = steps->whole_) {
      steps->left_ -= std::min(count, steps->left_);
    }
    return !spent();
  }

 private:
  std::size_t left_;
  Steps* whole_ = nullptr;
};

/// The work list of a best-first search: the cheapest comes first, and of equals the oldest.
template <class Value>
class Agenda {
 public:
  bool empty() const { return order_.empty(); }

  void push(std::uint64_t cost, Value value) {
    order_.emplace(cost, size32(values_));
    values_.push_back(std::move(value));
  }

  Value pop() {
    const std::uint32_t index = order_.top().second;
    order_.pop();
    return std::move(values_[index]);
  }

 private:
  using Entry = std::pair<std::uint64_t, std::uint32_t>;

  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> order_;
  std::vector<Value> values_;
};

}  // namespace readback::explain

// Small helpers for vectors that serve as sets.
#pragma once

#include <algorithm>
#include <vector>

namespace readback {

template <class T>
void sort_unique(std::vector<T>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

template <class Range, class T>
bool contains(const Range& values, const T& value) {
  return std::find(values.begin(), values.end(), value) != values.end();
}

template <class T, class Range>
void append(std::vector<T>& values, const Range& more) {
  values.insert(values.end(), more.begin(), more.end());
}

}  // namespace readback

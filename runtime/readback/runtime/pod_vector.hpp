// A growing array for stacks that can be as long as the input.
#ifndef READBACK_RUNTIME_POD_VECTOR_HPP
#define READBACK_RUNTIME_POD_VECTOR_HPP

#include <algorithm>
#include <cstddef>
#include <cstdlib>
#include <new>
#include <type_traits>

#include "compiler.hpp"

namespace readback::runtime::detail {

/// A std::vector holds its old and its new block at once while it grows. This grows by realloc,
/// which remaps the pages of a large block, and it leaves spare room untouched.
template <class T>
class PodVector {
  static_assert(std::is_trivially_copyable_v<T>);

 public:
  PodVector() = default;
  PodVector(const PodVector& other) {
    if (other.size_ == 0) return;
    reserve(other.capacity_);
    std::copy_n(other.items_, size_ = other.size_, items_);
  }
  PodVector& operator=(const PodVector&) = delete;
  ~PodVector() { std::free(items_); }

  T* data() const { return items_; }
  std::size_t size() const { return size_; }
  std::size_t capacity() const { return capacity_; }
  T& operator[](std::size_t index) const { return items_[index]; }
  T& back() const { return items_[size_ - 1]; }

  /// At most the capacity. No item changes.
  void set_size(std::size_t size) { size_ = size; }
  void push_back(const T& item) {
    if (size_ == capacity_) grow();
    items_[size_++] = item;
  }
  READBACK_NOINLINE void grow() { reserve(std::max<std::size_t>(2 * capacity_, 64)); }

 private:
  /// Fails as a standard container does.
  void reserve(std::size_t capacity) {
    void* const moved = std::realloc(items_, capacity * sizeof(T));
#ifdef __cpp_exceptions
    if (moved == nullptr) throw std::bad_alloc();
#else
    if (moved == nullptr) std::abort();
#endif
    items_ = static_cast<T*>(moved);
    capacity_ = capacity;
  }

  T* items_ = nullptr;
  std::size_t size_ = 0;
  std::size_t capacity_ = 0;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_POD_VECTOR_HPP

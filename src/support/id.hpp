// Typed indices. An id indexes a vector as it is, but one kind never passes for another.
#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>

namespace readback {

inline constexpr std::uint32_t kNone = std::numeric_limits<std::uint32_t>::max();

template <class Tag>
class Id {
 public:
  constexpr Id() = default;
  constexpr explicit Id(std::size_t index) : index_(static_cast<std::uint32_t>(index)) {}

  constexpr operator std::uint32_t() const { return index_; }
  constexpr bool exists() const { return index_ != kNone; }

 private:
  std::uint32_t index_ = kNone;
};

/// The indices from `first` up to `last`, for a range-based loop.
template <class Index>
class IdRange {
 public:
  struct Iterator {
    std::size_t index;
    Index operator*() const { return static_cast<Index>(index); }
    void operator++() { ++index; }
    bool operator==(const Iterator&) const = default;
  };

  IdRange(std::size_t first, std::size_t last) : first_(first), last_(last) {}
  Iterator begin() const { return {first_}; }
  Iterator end() const { return {last_}; }

 private:
  std::size_t first_;
  std::size_t last_;
};

template <class Index = std::uint32_t, class Container>
IdRange<Index> indices(const Container& container) {
  return {0, container.size()};
}

template <class Container>
std::uint32_t size32(const Container& container) {
  return static_cast<std::uint32_t>(container.size());
}

}  // namespace readback

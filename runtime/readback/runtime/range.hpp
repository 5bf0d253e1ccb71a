// What a typed view gives for a repetition. Public.
#ifndef READBACK_RUNTIME_RANGE_HPP
#define READBACK_RUNTIME_RANGE_HPP

#include <cstddef>
#include <iterator>
#include <span>  // declares the two traits below, at a fraction of the cost of <ranges>
#include <utility>

#include "slice.hpp"

namespace readback::runtime {

namespace detail::typed {

/// Takes the next element off `rest`. `last` is the part of the element before, or null. After all
/// elements it gives a slice of no tree.
using TakeElement = Slice (*)(Slice& rest, const Part* last);

}  // namespace detail::typed

/// A forward range of views. Its iterators are valid as long as the tree is.
template <class Element>
class Range {
  using Slice = detail::typed::Slice;
  using Take = detail::typed::TakeElement;
  using Read = Element (*)(const Slice&);

 public:
  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Element;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Element;

    Iterator() = default;

    Element operator*() const { return read_(current_); }
    Iterator& operator++() {
      current_ = take_(rest_, current_.part);
      return *this;
    }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const {
      return current_.first == other.current_.first && current_.part == other.current_.part;
    }

   private:
    friend class Range;
    explicit Iterator(const Range& range)
        : rest_(range.all_), take_(range.take_), read_(range.read_) {}

    Slice current_;
    Slice rest_;
    Take take_ = nullptr;
    Read read_ = nullptr;
  };

  Range(const Slice& all, Take take, Read read) : all_(all), take_(take), read_(read) {}

  Iterator begin() const { return ++Iterator(*this); }
  Iterator end() const { return {}; }
  bool empty() const { return begin() == end(); }
  /// Counts the elements.
  std::size_t size() const { return static_cast<std::size_t>(std::distance(begin(), end())); }
  /// The range must not be empty.
  Element front() const { return *begin(); }

 private:
  Slice all_;
  Take take_;
  Read read_;
};

}  // namespace readback::runtime

template <class Element>
inline constexpr bool std::ranges::enable_view<readback::runtime::Range<Element>> = true;
template <class Element>
inline constexpr bool std::ranges::enable_borrowed_range<readback::runtime::Range<Element>> = true;

#endif  // READBACK_RUNTIME_RANGE_HPP

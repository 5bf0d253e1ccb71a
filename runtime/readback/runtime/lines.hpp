// The line and column of any offset in constant time, however long the lines are.
#ifndef READBACK_RUNTIME_LINES_HPP
#define READBACK_RUNTIME_LINES_HPP

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <cstdint>
#include <memory>
#include <string_view>
#include <vector>

#include "place.hpp"

namespace readback::runtime::detail {

struct LineAndColumn {
  std::uint32_t line = 1;
  std::uint32_t column = 1;
};

/// The place of the offset `to`, given that of `from`.
inline LineAndColumn advanced(LineAndColumn place, std::string_view text, std::size_t from,
                              std::size_t to) {
  for (std::size_t at = std::max(from, after_byte_order_mark(text)); at < to; ++at) {
    if (ends_line(text, at)) {
      place = {place.line + 1, 1};
    } else if (!is_continuation(text[at])) {
      ++place.column;
    }
  }
  return place;
}

/// Knows the place of every 128th byte. It is built at the first question, so a parse pays nothing
/// for it, and threads that share a tree may ask at once.
class LineIndex {
 public:
  LineIndex() = default;
  LineIndex(const LineIndex&) = delete;
  LineIndex& operator=(const LineIndex&) = delete;
  ~LineIndex() { forget(); }

  /// `text` must be the same until `forget`.
  LineAndColumn at(std::string_view text, std::size_t offset) const {
    return advanced(marks(text)[offset / kStride], text, offset - offset % kStride, offset);
  }

  void forget() const {
    if (marks_.load(std::memory_order_relaxed) != nullptr) delete marks_.exchange(nullptr);
  }

 private:
  using Marks = std::vector<LineAndColumn>;
  static constexpr std::size_t kStride = 128;

  const Marks& marks(std::string_view text) const {
    const Marks* known = marks_.load();
    if (known != nullptr) return *known;
    auto built = std::make_unique<Marks>(1);
    for (std::size_t end = kStride; end <= text.size(); end += kStride) {
      built->push_back(advanced(built->back(), text, end - kStride, end));
    }
    return marks_.compare_exchange_strong(known, built.get()) ? *built.release() : *known;
  }

  mutable std::atomic<const Marks*> marks_ = nullptr;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LINES_HPP

// Source texts and stretches of them.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <string_view>
#include <vector>

#include "readback/text/diagnostic.hpp"

namespace readback::text {

class Source;

/// Bytes of a source, which must outlive the span.
struct Span {
  const Source* source = nullptr;
  std::uint32_t begin = 0;
  std::uint32_t end = 0;

  std::string_view text() const;
  Place place() const;
  bool operator==(const Span&) const = default;
};

/// From the start of `first` to the end of `last`.
inline Span cover(Span first, Span last) { return {first.source, first.begin, last.end}; }

/// A named text in UTF-8.
class Source {
 public:
  Source(std::string name, std::string text);
  /// `text` lacks a byte of `original` at each of `gaps`, which ascend. Places are in the original.
  Source(std::string name, std::string text, std::string original, std::vector<std::uint32_t> gaps);
  Source(const Source&) = delete;
  Source& operator=(const Source&) = delete;

  const std::string& name() const { return name_; }
  std::string_view text() const { return text_; }
  Span all() const { return {this, 0, static_cast<std::uint32_t>(text_.size())}; }
  Place place(std::uint32_t begin, std::uint32_t end) const;

 private:
  std::string_view original() const { return gaps_.empty() ? text_ : original_; }

  std::string name_;
  std::string text_;
  std::string original_;
  std::vector<std::uint32_t> gaps_;
  std::vector<std::uint32_t> line_starts_;
};

/// Owns the sources that spans point into.
using Sources = std::deque<Source>;

}  // namespace readback::text

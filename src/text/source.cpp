#include "text/source.hpp"

#include <algorithm>
#include <utility>

#include "readback/runtime/place.hpp"
#include "support/id.hpp"

namespace readback::text {

std::string_view Span::text() const {
  return source == nullptr ? std::string_view() : source->text().substr(begin, end - begin);
}

Place Span::place() const { return source == nullptr ? Place() : source->place(begin, end); }

Source::Source(std::string name, std::string text)
    : name_(std::move(name)), text_(std::move(text)), line_starts_{0} {
  for (const std::uint32_t at : indices(text_)) {
    if (runtime::detail::ends_line(text_, at)) line_starts_.push_back(at + 1);
  }
}

Place Source::place(std::uint32_t begin, std::uint32_t end) const {
  const auto next_line = std::ranges::upper_bound(line_starts_, begin);
  const std::uint32_t start = *(next_line - 1);
  return {name_, static_cast<std::uint32_t>(next_line - line_starts_.begin()),
          1 + runtime::detail::count_characters(text().substr(start, begin - start)),
          runtime::detail::excerpt(text_, start, begin, end)};
}

}  // namespace readback::text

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
    : Source(std::move(name), std::move(text), {}, {}) {}

Source::Source(std::string name, std::string text, std::string original_text,
               std::vector<std::uint32_t> gaps)
    : name_(std::move(name)),
      text_(std::move(text)),
      original_(std::move(original_text)),
      gaps_(std::move(gaps)),
      line_starts_{0} {
  const std::string_view shown = original();
  for (const std::uint32_t at : indices(shown)) {
    if (runtime::detail::ends_line(shown, at)) line_starts_.push_back(at + 1);
  }
}

Place Source::place(std::uint32_t begin, std::uint32_t end) const {
  for (std::uint32_t* const at : {&begin, &end}) {
    *at += static_cast<std::uint32_t>(std::ranges::upper_bound(gaps_, *at) - gaps_.begin());
  }
  const auto next_line = std::ranges::upper_bound(line_starts_, begin);
  const std::uint32_t start = *(next_line - 1);
  return {name_, static_cast<std::uint32_t>(next_line - line_starts_.begin()),
          1 + runtime::detail::count_characters(original().substr(start, begin - start)),
          runtime::detail::excerpt(original(), start, begin, end)};
}

}  // namespace readback::text

#include "report/marks.hpp"

#include <algorithm>
#include <functional>
#include <tuple>

#include "readback/runtime/place.hpp"

namespace readback::report {

bool SpanOrder::operator()(const text::Span& left, const text::Span& right) const {
  if (left.source != right.source) return std::less<>()(left.source, right.source);
  return std::tie(left.begin, left.end) < std::tie(right.begin, right.end);
}

Sites::Sites(const Rulebook& book) {
  for (const RuleIndex rule : book.rules()) {
    const grammar::Definition& definition = book[rule];
    add(rule, definition.name.span);
    if (definition.diagram) {
      for (const text::Span span : definition.diagram->positions) add(rule, span);
    }
    regular::find_part(definition.expression, [&](const regular::Expression& part) {
      add(rule, part.span);
      return false;
    });
  }
}

void Sites::add(RuleIndex rule, text::Span span) {
  if (span.source == nullptr) return;
  File& file = files_[span.source];
  file.by_offset[span.begin].push_back({rule, span});
  if (!file.line_starts.empty()) return;
  file.line_starts.push_back(0);
  for (const std::uint32_t at : indices(span.source->text())) {
    if (runtime::detail::ends_line(span.source->text(), at)) file.line_starts.push_back(at + 1);
  }
}

std::optional<Site> Sites::at(const Place& place) const {
  for (const auto& [source, file] : files_) {
    if (source->name() != place.file || place.line - 1 >= file.line_starts.size()) continue;
    const std::string_view text = source->text();
    std::uint32_t offset = file.line_starts[place.line - 1];
    for (std::uint32_t column = 1; column < place.column && offset < text.size();) {
      if (++offset == text.size() || !runtime::detail::is_continuation(text[offset])) ++column;
    }
    const auto sites = file.by_offset.find(offset);
    if (sites == file.by_offset.end()) continue;
    // Several parts can start in one column. The excerpt underlines the one that is meant.
    for (const Site& site : sites->second) {
      if (site.span.place().excerpt == place.excerpt) return site;
    }
  }
  return std::nullopt;
}

}  // namespace readback::report

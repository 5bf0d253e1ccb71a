#include "library/starts.hpp"

#include <algorithm>
#include <set>
#include <string>
#include <tuple>
#include <utility>

namespace readback::library {
namespace {

using Key = std::tuple<std::string, std::uint32_t, std::uint32_t>;

Key key_of(const Place& place) { return {place.file, place.line, place.column}; }

bool is_unused(const Diagnostic& each) { return each.code == "unused-directive"; }

bool is_loss(const Diagnostic& each) {
  return each.code == "lost-input" || each.code == "lost-rule" ||
         each.code == "unchecked-directive";
}

/// The directives for conflicts that bear on this start rule, and that are not called unused.
std::set<Key> used_directives(const Analysis& analysis) {
  std::set<Key> used;
  if (!analysis.grammar) return used;
  const auto add = [&](text::Span span) { used.insert(key_of(span.place())); };
  for (const auto& level : analysis.grammar->levels) add(level.span);
  for (const auto& preference : analysis.grammar->preferences) add(preference.span);
  for (const auto& rule : analysis.grammar->rules) {
    for (const auto& mark : rule.marks) {
      if (!mark.name.empty()) add(mark.span);
    }
  }
  for (const auto& pick : analysis.grammar->picks) add(pick.span);
  for (const auto& first : analysis.grammar->first_wins) add(first.second);
  for (const Diagnostic& each : analysis.diagnostics) {
    if (is_unused(each)) used.erase(key_of(each.place));
  }
  return used;
}

}  // namespace

void merge_warnings(std::deque<Analysis>& starts) {
  if (starts.size() == 1) return;
  std::set<Key> used;
  for (const Analysis& analysis : starts) used.merge(used_directives(analysis));
  text::Diagnostics& merged = starts.front().diagnostics;
  for (auto other = starts.begin() + 1; other != starts.end(); ++other) {
    for (Diagnostic each : other->diagnostics) {
      const auto is_same = [&](const Diagnostic& known) {
        return known.code == each.code && key_of(known.place) == key_of(each.place);
      };
      if ((!is_unused(each) && !is_loss(each)) || std::ranges::any_of(merged, is_same)) continue;
      if (each.code == "lost-input") {
        each.message.append(" from the start rule ")
            .append(other->grammar->spelling(other->grammar->start));
      }
      merged.push_back(std::move(each));
    }
    std::erase_if(other->diagnostics,
                  [](const Diagnostic& each) { return each.severity != Severity::error; });
  }
  std::erase_if(merged, [&](const Diagnostic& each) {
    return is_unused(each) && used.contains(key_of(each.place));
  });
}

}  // namespace readback::library

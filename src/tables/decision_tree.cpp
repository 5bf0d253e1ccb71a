#include "tables/decision_tree.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "support/sorted.hpp"

namespace readback::tables {
namespace {

std::uint32_t add_stack_test(StepPool& steps, std::uint32_t index, Row row) {
  const std::uint32_t otherwise = most_common(row);
  return add_test(steps, index % 2 == 0 ? Op::test_state : Op::test_symbol, index / 2,
                  std::move(row), otherwise);
}

/// The outcome for each key at `index` of the patterns, if that key alone decides.
std::optional<Row> outcomes_by(std::span<const Case> cases, std::uint32_t index) {
  Row row;
  for (const Case& each : cases) row.emplace_back(each.pattern[index], each.step);
  sort_unique(row);
  if (std::ranges::adjacent_find(row, {}, &Row::value_type::first) != row.end())
    return std::nullopt;
  return row;
}

/// The patterns of `cases` agree before `index`.
std::uint32_t decide_from(StepPool& steps, std::span<const Case> cases, std::uint32_t index) {
  std::size_t shortest = cases.front().pattern.size();
  bool agree = true;
  for (const Case& each : cases) {
    shortest = std::min(shortest, each.pattern.size());
    agree = agree && each.step == cases.front().step;
  }
  if (agree) return cases.front().step;
  while (cases.front().pattern[index] == cases.back().pattern[index]) ++index;

  for (std::uint32_t deeper = index; deeper < shortest; ++deeper) {
    if (auto row = outcomes_by(cases, deeper))
      return add_stack_test(steps, deeper, std::move(*row));
  }
  Row row;
  for (auto first = cases.begin(); first != cases.end();) {
    const std::uint32_t key = first->pattern[index];
    const auto last = std::find_if(first, cases.end(),
                                   [&](const Case& each) { return each.pattern[index] != key; });
    row.emplace_back(key, decide_from(steps, {first, last}, index + 1));
    first = last;
  }
  return add_stack_test(steps, index, std::move(row));
}

}  // namespace

std::uint32_t most_common(const Row& row) {
  std::map<std::uint32_t, std::size_t> counts;
  for (auto first = row.begin(); first != row.end();) {
    const auto last = std::find_if(first, row.end(),
                                   [&](const auto& each) { return each.second != first->second; });
    counts[first->second] += static_cast<std::size_t>(last - first);
    first = last;
  }
  const auto best = std::ranges::max_element(counts, {}, [](auto& entry) { return entry.second; });
  return best == counts.end() ? 0 : best->first;
}

Step with_default(Op op, std::uint32_t argument, Row row, std::uint32_t otherwise) {
  std::erase_if(row, [&](const auto& entry) { return entry.second == otherwise; });
  row.shrink_to_fit();
  return {op, argument, otherwise, std::move(row)};
}

std::uint32_t add_test(StepPool& steps, Op op, std::uint32_t argument, Row row,
                       std::uint32_t otherwise) {
  Step test = with_default(op, argument, std::move(row), otherwise);
  return test.row.empty() ? otherwise : steps.intern(std::move(test));
}

std::uint32_t add_decision_tree(StepPool& steps, std::span<const Case> cases) {
  return decide_from(steps, cases, 0);
}

}  // namespace readback::tables

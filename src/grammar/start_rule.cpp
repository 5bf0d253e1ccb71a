#include "grammar/start_rule.hpp"

#include <algorithm>

#include "support/id.hpp"

namespace readback::grammar {

// The first rule stays unless one that nothing else leads to reaches far more, or reaches more and
// the first is used by others, or is one of a circle, as types and expressions are.
std::uint32_t likely_start_rule(const Graph& uses, const std::vector<std::uint32_t>& candidates) {
  const auto reach = [&](std::uint32_t rule) {
    const std::vector<bool> reached = reachable(uses, {rule});
    return std::count(reached.begin(), reached.end(), true);
  };
  std::vector<std::uint32_t> circle(uses.size());
  for (const auto& component : components(uses)) {
    for (const std::uint32_t rule : component) circle[rule] = component.front();
  }
  std::vector<bool> is_used(uses.size());
  std::vector<bool> is_circle_used(uses.size());
  for (const std::uint32_t user : indices(uses)) {
    for (const std::uint32_t used : uses[user]) {
      if (used != user) is_used[used] = true;
      if (circle[used] != circle[user]) is_circle_used[circle[used]] = true;
    }
  }
  constexpr int kMostTries = 1000;  // each walks the whole grammar
  const std::uint32_t first = candidates.front();
  std::uint32_t best = first;
  auto to_beat = reach(first) * (is_used[first] && on_cycle(uses)[first] ? 1 : 2);
  if (is_circle_used[circle[first]]) to_beat = reach(first);
  int tries = 0;
  for (const std::uint32_t rule : candidates) {
    if (is_circle_used[circle[rule]] || ++tries > kMostTries || reach(rule) <= to_beat) continue;
    best = rule;
    to_beat = reach(rule);
  }
  return best;
}

}  // namespace readback::grammar

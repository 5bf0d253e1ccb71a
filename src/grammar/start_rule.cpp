#include "grammar/start_rule.hpp"

#include <algorithm>

#include "support/id.hpp"

namespace readback::grammar {

// The first rule stays unless an unused rule reaches far more, or reaches more and the first is
// just one of a circle, as types and expressions are.
std::uint32_t likely_start_rule(const Graph& uses, const std::vector<std::uint32_t>& candidates) {
  const auto reach = [&](std::uint32_t rule) {
    const std::vector<bool> reached = reachable(uses, {rule});
    return std::count(reached.begin(), reached.end(), true);
  };
  std::vector<bool> is_used(uses.size());
  for (const std::uint32_t user : indices(uses)) {
    for (const std::uint32_t used : uses[user]) is_used[used] = is_used[used] || used != user;
  }
  constexpr int kMostTries = 1000;  // each walks the whole grammar
  const std::uint32_t first = candidates.front();
  std::uint32_t best = first;
  auto to_beat = reach(first) * (is_used[first] && on_cycle(uses)[first] ? 1 : 2);
  int tries = 0;
  for (const std::uint32_t rule : candidates) {
    if (is_used[rule] || ++tries > kMostTries || reach(rule) <= to_beat) continue;
    best = rule;
    to_beat = reach(rule);
  }
  return best;
}

}  // namespace readback::grammar

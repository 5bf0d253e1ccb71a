// The graph is built from the right, each part in front of the state that follows it. A part has
// a second entrance that admits only readings that match something; it shares all reads with the
// first, because once a letter is read the two need not be told apart.
#include "regular/reading_graph.hpp"

#include <algorithm>
#include <utility>

#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::regular {
namespace {

class ReadingGraphBuilder {
 public:
  explicit ReadingGraphBuilder(bool advancing) : advancing_(advancing) {}

  ReadingGraph build(const Expression& expression) && {
    graph_.start = enter(expression, add(Role::end, expression, {})).any;
    return std::move(graph_);
  }

 private:
  using Kind = Expression::Kind;
  using Role = ReadingGraph::Role;

  struct Entrances {
    State any;
    State advancing;    ///< kNone if the part matches nothing but the empty word
    std::size_t empty;  ///< in how many ways it matches that, up to two
  };

  Entrances enter(const Expression& part, State after) {
    if (part.is_leaf()) {
      const State read = add(Role::read, part, {after});
      return {read, read, 0};
    }
    if (part.kind == Kind::choice || part.kind == Kind::option) return either(part, after);
    if (part.kind == Kind::sequence || part.parts.empty()) {
      return prepend(part, part.parts.size(), {after, kNone, 1});
    }
    const std::size_t plain_copies = std::max(part.least, 1U) - 1;
    return prepend(part, plain_copies, iterations(part, plain_copies, after));
  }

  Entrances either(const Expression& part, State after) {
    std::vector<State> any;
    std::vector<State> advancing;
    std::size_t empty = 0;
    for (const Expression& alternative : part.parts) {
      const Entrances entrances = enter(alternative, after);
      any.push_back(entrances.any);
      advancing.push_back(entrances.advancing);
      empty += entrances.empty;
    }
    if (part.kind == Kind::option) {
      any.push_back(after);
      ++empty;
    }
    return {fork(part, std::move(any)), fork(part, std::move(advancing)),
            std::min<std::size_t>(empty, 2)};
  }

  /// The first `count` parts of `whole`, one after another, in front of `rest`.
  Entrances prepend(const Expression& whole, std::size_t count, Entrances rest) {
    while (count-- > 0) {
      const Entrances first = enter(whole.parts[count], rest.any);
      std::vector<State> advancing(1 + first.empty, rest.advancing);
      advancing.front() = first.advancing;
      rest = {first.any, fork(whole, std::move(advancing)),
              std::min<std::size_t>(first.empty * rest.empty, 2)};
    }
    return rest;
  }

  /// The copies of a repeat from `first` on; after each of them it may end.
  Entrances iterations(const Expression& repeat, std::size_t first, State after) {
    const auto again = [&](const Entrances& copy) {
      return std::vector<State>{advancing_ ? copy.advancing : copy.any, after};
    };
    const bool loops = repeat.most == kUnbounded;
    const State last = loops ? add(Role::fork, repeat, {}) : after;
    Entrances copy = enter(repeat.parts.back(), last);
    if (loops) {
      graph_.next[last] = again(copy);
      std::erase(graph_.next[last], kNone);
    }
    for (std::size_t index = repeat.parts.size() - 1; index-- > first;) {
      copy = enter(repeat.parts[index], fork(repeat, again(copy)));
    }
    if (repeat.least == 0) return {loops ? last : fork(repeat, again(copy)), copy.advancing, 1};
    if (!advancing_) return copy;
    std::vector<State> any(1 + copy.empty, after);
    any.front() = copy.advancing;
    return {fork(repeat, std::move(any)), copy.advancing, copy.empty};
  }

  State fork(const Expression& part, std::vector<State> targets) {
    std::erase(targets, kNone);
    if (targets.size() < 2) return targets.empty() ? kNone : targets.front();
    return add(Role::fork, part, std::move(targets));
  }

  State add(Role role, const Expression& part, std::vector<State> next) {
    graph_.roles.push_back(role);
    graph_.parts.push_back(&part);
    graph_.next.push_back(std::move(next));
    return size32(graph_.next) - 1;
  }

  bool advancing_;
  ReadingGraph graph_;
};

/// The ranges of one leaf do not overlap, so any two that do belong to different leaves.
std::optional<Competition> first_overlap(const ReadingGraph& graph,
                                         std::vector<std::pair<Range, State>> ranges) {
  std::ranges::sort(ranges);
  for (std::size_t i = 1; i < ranges.size(); ++i) {
    if (ranges[i].first.low > ranges[i - 1].first.high) continue;
    const Expression* left = graph.parts[ranges[i - 1].second];
    const Expression* right = graph.parts[ranges[i].second];
    if (right->span.begin < left->span.begin) std::swap(left, right);
    return Competition{left, right, ranges[i].first.low};
  }
  return std::nullopt;
}

}  // namespace

Letter ReadingGraph::common_letter(std::initializer_list<State> states) const {
  Letter letter = 0;
  for (Letter before = kNone; letter != before;) {
    before = letter;
    for (const State state : states) {
      const std::vector<Range>& ranges = letters(state).ranges();
      const auto range = std::ranges::lower_bound(ranges, letter, {}, &Range::high);
      if (range == ranges.end()) return kNone;
      letter = std::max(letter, range->low);
    }
  }
  return letter;
}

ReadingGraph all_readings(const Expression& expression) {
  return ReadingGraphBuilder(false).build(expression);
}

ReadingGraph advancing_readings(const Expression& expression) {
  return ReadingGraphBuilder(true).build(expression);
}

std::optional<Competition> competing_positions(const ReadingGraph& graph) {
  std::vector<State> origins{graph.start};
  for (const State state : indices(graph.next)) {
    if (graph.reads(state)) append(origins, graph.next[state]);
  }
  sort_unique(origins);
  std::ranges::reverse(origins);

  std::vector<State> seen_from(graph.next.size(), kNone);
  std::size_t steps = 0;
  for (const State origin : origins) {
    if (seen_from[origin] != kNone) continue;  // what can follow it was checked among more
    std::vector<std::pair<Range, State>> ranges;
    for (std::vector<State> pending{origin}; !pending.empty(); ++steps) {
      const State state = pending.back();
      pending.pop_back();
      if (std::exchange(seen_from[state], origin) == origin) continue;
      if (graph.forks(state)) append(pending, graph.next[state]);
      if (!graph.reads(state)) continue;
      for (const Range& range : graph.letters(state).ranges()) ranges.emplace_back(range, state);
    }
    enforce_limit(steps += ranges.size(), limits::kSearchSteps, "steps to check determinism");
    if (const auto competition = first_overlap(graph, std::move(ranges))) return competition;
  }
  return std::nullopt;
}

}  // namespace readback::regular

// Weber and Seidl's criteria. Call a strongly connected component with a cycle a *loop*. Growth is
// exponential if two paths inside a loop part and meet again. Otherwise its degree is the length
// of the longest chain of *links*: states p and q of different loops, with one word that leads
// from p to p, from p to q, and from q to q.
//
// Looking for all links takes cubic time. But a loop can only raise by one the degree that it
// inherits from the states before it, so only loops that have just that degree are tried, the
// nearest first, and one link is enough.
#include "regular/growth.hpp"

#include <algorithm>
#include <utility>

#include "regular/pair_set.hpp"
#include "regular/two_paths.hpp"
#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::regular {
namespace {

Graph transposed(const Graph& graph) {
  Graph backward(graph.size());
  for (const State from : indices(graph)) {
    for (const State to : graph[from]) backward[to].push_back(from);
  }
  return backward;
}

/// The vertices of a shortest path, without the last. There must be one.
std::vector<State> path_between(const Graph& graph, State from, State to) {
  std::vector<State> before(graph.size(), kNone);
  std::vector<State> queue{from};
  for (std::size_t i = 0; queue[i] != to; ++i) {
    for (const State next : graph[queue[i]]) {
      if (before[next] != kNone) continue;
      before[next] = queue[i];
      queue.push_back(next);
    }
  }
  std::vector<State> path;
  for (; to != from; to = before[to]) path.push_back(before[to]);
  std::ranges::reverse(path);
  return path;
}

struct Condensation {
  explicit Condensation(Graph graph)
      : members(components(graph)),
        component(graph.size()),
        rank(graph.size()),
        inside(std::move(graph)) {
    for (const std::uint32_t index : indices(members)) {
      std::ranges::sort(members[index]);
      for (const std::uint32_t i : indices(members[index])) {
        component[members[index][i]] = index;
        rank[members[index][i]] = i;
      }
    }
    for (const State from : indices(inside)) {
      std::erase_if(inside[from], [&](State to) { return component[to] != component[from]; });
    }
  }

  std::vector<std::vector<State>> members;  ///< each component after all that it can reach
  std::vector<std::uint32_t> component;     ///< of each vertex
  std::vector<std::uint32_t> rank;          ///< of each vertex among the members of its component
  Graph inside;                             ///< the edges that lie on cycles
};

/// Takes the edges from all states that lie on no reading.
ReadingGraph without_dead_ends(ReadingGraph graph) {
  for (const State state : indices(graph.next)) {
    if (graph.reads(state) && graph.letters(state).empty()) graph.next[state].clear();
  }
  const std::vector<bool> reached = reachable(graph.next, {graph.start});
  const std::vector<bool> finishes = reachable(transposed(graph.next), {ReadingGraph::kEnd});
  for (const State from : indices(graph.next)) {
    std::erase_if(graph.next[from], [&](State to) { return !reached[from] || !finishes[to]; });
  }
  return graph;
}

/// A word that leads from `from` to `to`, and from each of them back to itself.
struct Link {
  State from;
  State to;
  std::vector<Letter> word;
};

/// Looks for a link from one loop to another. Two outer paths go round the loops side by side, on
/// a cycle of their product. A middle path starts with the first and must come to meet the second;
/// from there it follows that one round the rest of the cycle.
class LinkSearch {
 public:
  LinkSearch(const ReadingGraph& graph, const Condensation& loops, std::size_t& steps)
      : graph_(graph), loops_(loops), steps_(steps) {}

  std::optional<Link> run(std::uint32_t first, std::uint32_t second) && {
    cycles_ = Condensation(product(loops_.members[first], loops_.members[second])).inside;
    for (const std::uint32_t pair : indices(cycles_)) {
      if (!cycles_[pair].empty() && both_read(pair))
        reach({pair, pairs_[pair].first, kNone, kNone});
    }
    for (std::uint32_t index = 0; index < triples_.size(); ++index) {
      const Triple triple = triples_[index];
      if (triple.middle == pairs_[triple.pair].second) return traced(triple);
      if (loops_.component[triple.middle] >= second) expand(triple, index);
    }
    return std::nullopt;
  }

 private:
  struct Triple {
    std::uint32_t pair;
    State middle;
    std::uint32_t before;
    Letter letter;  ///< read since `before`, or kNone
  };

  void spend() { enforce_limit(++steps_, limits::kSearchSteps, "steps to find the growth"); }

  bool both_read(std::uint32_t pair) const {
    return graph_.reads(pairs_[pair].first) && graph_.reads(pairs_[pair].second);
  }

  Graph product(const std::vector<State>& first, const std::vector<State>& second) {
    columns_ = second.size();
    enforce_limit(first.size() * columns_, PairSet::kMostPairs,
                  "pairs of states to compare readings");
    numbers_.assign(first.size() * columns_, kNone);
    for (const State one : first) {
      for (const State other : second) {
        spend();
        if (graph_.reads(one) && graph_.reads(other) && graph_.compatible(one, other)) {
          number(one, other);
        }
      }
    }
    Graph edges;
    while (edges.size() < pairs_.size()) edges.push_back(successors(size32(edges)));
    return edges;
  }

  std::vector<std::uint32_t> successors(std::uint32_t pair) {
    const auto [one, other] = pairs_[pair];
    if (both_read(pair)) return {number(loops_.inside[one].front(), loops_.inside[other].front())};
    std::vector<std::uint32_t> found;
    const bool first_forks = graph_.forks(one);
    for (const State next : loops_.inside[first_forks ? one : other]) {
      spend();
      const auto [left, right] = first_forks ? std::pair(next, other) : std::pair(one, next);
      if (graph_.compatible(left, right)) found.push_back(number(left, right));
    }
    return found;
  }

  std::uint32_t number(State one, State other) {
    std::uint32_t& known = numbers_[loops_.rank[one] * columns_ + loops_.rank[other]];
    if (known == kNone) {
      known = size32(pairs_);
      pairs_.emplace_back(one, other);
    }
    return known;
  }

  void reach(const Triple& triple) {
    spend();
    if (seen_.insert(triple.pair, triple.middle)) triples_.push_back(triple);
  }

  void expand(const Triple& triple, std::uint32_t index) {
    const auto [one, other] = pairs_[triple.pair];
    const std::vector<State>& onward = graph_.next[triple.middle];
    if (!both_read(triple.pair)) {
      for (const auto pair : cycles_[triple.pair]) reach({pair, triple.middle, index, kNone});
    } else if (graph_.forks(triple.middle)) {
      for (const State middle : onward) reach({triple.pair, middle, index, kNone});
    } else if (!onward.empty()) {
      const Letter letter = graph_.common_letter({one, triple.middle, other});
      if (letter != kNone) reach({cycles_[triple.pair].front(), onward.front(), index, letter});
    }
  }

  Link traced(Triple triple) const {
    const std::uint32_t meeting = triple.pair;
    std::vector<Letter> word;
    for (; triple.before != kNone; triple = triples_[triple.before]) {
      if (triple.letter != kNone) word.push_back(triple.letter);
    }
    std::ranges::reverse(word);
    for (const std::uint32_t pair : path_between(cycles_, meeting, triple.pair)) {
      const auto [one, other] = pairs_[pair];
      if (both_read(pair)) word.push_back(graph_.common_letter({one, other}));
    }
    return {pairs_[triple.pair].first, pairs_[triple.pair].second, std::move(word)};
  }

  const ReadingGraph& graph_;
  const Condensation& loops_;
  std::size_t& steps_;
  std::vector<std::pair<State, State>> pairs_;
  std::vector<std::uint32_t> numbers_;  ///< of the pairs, by the ranks of their states
  std::size_t columns_ = 0;
  Graph cycles_;  ///< of the product
  std::vector<Triple> triples_;
  PairSet seen_;
};

class GrowthFinder {
 public:
  explicit GrowthFinder(const Expression& expression)
      : graph_(without_dead_ends(advancing_readings(expression))),
        backward_(transposed(graph_.next)),
        loops_(graph_.next),
        degrees_(loops_.members.size()),
        tried_for_(loops_.members.size(), kNone),
        seen_for_(graph_.next.size(), kNone) {}

  std::optional<UnboundedGrowth> exponential() const {
    ReadingGraph inside = graph_;
    inside.next = loops_.inside;
    std::optional<TwoPaths> paths = rejoining_paths(inside);
    if (!paths) return std::nullopt;
    append(paths->word, word_between(paths->to, paths->from));
    return UnboundedGrowth{
        0, pump({paths->from, paths->from, paths->word}), {loop_of(paths->from)}};
  }

  std::optional<UnboundedGrowth> polynomial() {
    std::uint32_t highest = 0;
    std::optional<Link> last_link;
    for (std::uint32_t index = size32(degrees_); index-- > 0;) {
      std::uint32_t& degree = degrees_[index];
      for (const State state : loops_.members[index]) {
        for (const State before : backward_[state]) degree = std::max(degree, degree_of(before));
      }
      std::optional<Link> link = is_loop(index) ? link_into(index) : std::nullopt;
      if (link && ++degree > highest) {
        highest = degree;
        last_link = std::move(link);
      }
    }
    if (!last_link) return std::nullopt;
    return UnboundedGrowth{
        highest, pump(*last_link), {loop_of(last_link->from), loop_of(last_link->to)}};
  }

 private:
  bool is_loop(std::uint32_t component) const { return loops_.members[component].size() > 1; }
  std::uint32_t degree_of(State state) const { return degrees_[loops_.component[state]]; }

  /// A repetition's fork is made before the states of its body.
  const Expression* loop_of(State state) const {
    return graph_.parts[loops_.members[loops_.component[state]].front()];
  }

  /// Walks backwards as far as the loop's own letters lead, and tries the loops on the way.
  std::optional<Link> link_into(std::uint32_t loop) {
    std::vector<State> queue = loops_.members[loop];
    std::vector<Range> ranges;
    for (const State state : queue) {
      seen_for_[state] = loop;
      if (graph_.reads(state)) append(ranges, graph_.letters(state).ranges());
    }
    const RangeSet letters(std::move(ranges));
    for (std::size_t i = 0; i < queue.size(); ++i) {
      for (const State state : backward_[queue[i]]) {
        enforce_limit(++steps_, limits::kSearchSteps, "steps to find the growth");
        if (std::exchange(seen_for_[state], loop) == loop || degree_of(state) < degrees_[loop] ||
            (graph_.reads(state) && !graph_.letters(state).intersects(letters))) {
          continue;
        }
        queue.push_back(state);
        const std::uint32_t earlier = loops_.component[state];
        if (graph_.reads(state) && is_loop(earlier) &&
            std::exchange(tried_for_[earlier], loop) != loop) {
          if (auto link = LinkSearch(graph_, loops_, steps_).run(earlier, loop)) return link;
        }
      }
    }
    return std::nullopt;
  }

  std::vector<Letter> word_between(State from, State to) const {
    std::vector<Letter> word;
    for (const State state : path_between(graph_.next, from, to)) {
      if (graph_.reads(state)) word.push_back(graph_.letters(state).least());
    }
    return word;
  }

  Pump pump(const Link& link) const {
    return {word_between(graph_.start, link.from), link.word,
            word_between(link.to, ReadingGraph::kEnd)};
  }

  ReadingGraph graph_;
  Graph backward_;
  Condensation loops_;
  std::vector<std::uint32_t> degrees_;    ///< for each component, of the paths that end in it
  std::vector<std::uint32_t> tried_for_;  ///< for each component, the last loop it was tried for
  std::vector<std::uint32_t> seen_for_;   ///< the same for each state
  std::size_t steps_ = 0;
};

}  // namespace

std::optional<UnboundedGrowth> unbounded_growth(const Expression& expression) {
  GrowthFinder finder(expression);
  if (auto growth = finder.exponential()) return growth;
  return finder.polynomial();
}

}  // namespace readback::regular

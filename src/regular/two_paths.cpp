// A search of the graph's product with itself, one letter of the word at a time. Only one of the
// two paths takes a fork at each step, so that a pair has as few successors as a state. It is the
// one that lags, which has the higher number, so that they meet early if they can. When both stand
// at reads, they read a common letter together.
#include "regular/two_paths.hpp"

#include <algorithm>
#include <deque>

#include "regular/pair_set.hpp"
#include "support/limits.hpp"

namespace readback::regular {
namespace {

class TwoPathSearch {
 public:
  enum class Goal : std::uint8_t { readings, positions, rejoining };

  TwoPathSearch(const ReadingGraph& graph, Goal goal) : graph_(graph), goal_(goal) {}

  std::optional<TwoPaths> run() {
    for (const State state : indices(graph_.next)) {
      if (goal_ == Goal::rejoining ? graph_.forks(state) : state == graph_.start) {
        reach({state, state, kNone, kNone, kNone, false});
      }
    }
    for (std::uint32_t first = 0; !found_ && first < pairs_.size();) {
      for (std::uint32_t index = first; !found_ && index < pairs_.size(); ++index) {
        branch(index);
        hurry_rejoined();
      }
      for (const std::uint32_t last = size32(pairs_); first < last; ++first) read(first);
    }
    if (!found_) return std::nullopt;
    return traced();
  }

 private:
  struct Pair {
    State one;
    State other;
    std::uint32_t before;
    std::uint32_t one_branch;  ///< what led here from `before`; kNone if that path took no fork
    std::uint32_t other_branch;
    bool parted;
  };

  void reach(const Pair& pair) {
    enforce_limit(++steps_, limits::kSearchSteps, "steps to check ambiguity");
    if (found_ || !graph_.compatible(pair.one, pair.other)) return;
    const auto [low, high] = std::minmax(pair.one, pair.other);
    if (!(pair.parted ? parted_ : together_).insert(low, high)) return;
    pairs_.push_back(pair);
    if (!pair.parted || low != high) return;
    found_ = goal_ == Goal::rejoining || low == ReadingGraph::kEnd;
    rejoined_.push_back(size32(pairs_) - 1);
  }

  /// Paths that have met again need only find the end, so they go ahead of the rest, in step.
  void hurry_rejoined() {
    while (!found_ && !rejoined_.empty()) {
      const std::uint32_t index = rejoined_.back();
      rejoined_.pop_back();
      if (!graph_.forks(pairs_[index].one)) continue;
      const std::vector<State>& next = graph_.next[pairs_[index].one];
      for (const std::uint32_t i : indices(next)) reach({next[i], next[i], index, i, i, true});
    }
  }

  void branch(std::uint32_t index) {
    const Pair& pair = pairs_[index];
    if (pair.parted && pair.one == pair.other) return;
    const std::vector<State>& ones = graph_.next[pair.one];
    const std::vector<State>& others = graph_.next[pair.other];
    if (graph_.forks(pair.one) && !pair.parted && goal_ != Goal::positions) {
      for (const std::uint32_t i : indices(ones)) {
        for (std::uint32_t j = i; !found_ && j < ones.size(); ++j) {
          reach({ones[i], ones[j], index, i, j, i != j});
        }
      }
    } else if (graph_.forks(pair.one) && (pair.one >= pair.other || !graph_.forks(pair.other))) {
      for (const std::uint32_t i : indices(ones)) {
        reach({ones[i], pair.other, index, i, kNone, pair.parted});
      }
    } else if (graph_.forks(pair.other)) {
      for (const std::uint32_t j : indices(others)) {
        reach({pair.one, others[j], index, kNone, j, pair.parted});
      }
    }
  }

  void read(std::uint32_t index) {
    const Pair& pair = pairs_[index];
    if (found_ || !graph_.reads(pair.one) || !graph_.reads(pair.other)) return;
    reach({graph_.next[pair.one].front(), graph_.next[pair.other].front(), index, kNone, kNone,
           pair.parted || pair.one != pair.other});
  }

  TwoPaths traced() const {
    TwoPaths paths;
    const Pair* pair = &pairs_.back();
    paths.to = pair->one;
    for (; pair->before != kNone; pair = &pairs_[pair->before]) {
      if (pair->one_branch != kNone) paths.one.push_back(pair->one_branch);
      if (pair->other_branch != kNone) paths.other.push_back(pair->other_branch);
      const Pair& before = pairs_[pair->before];
      if (graph_.reads(before.one) && graph_.reads(before.other)) {
        paths.word.push_back(graph_.common_letter({before.one, before.other}));
        paths.same_positions &= before.one == before.other;
      }
    }
    paths.from = pair->one;
    for (auto* list : {&paths.word, &paths.one, &paths.other}) std::ranges::reverse(*list);
    return paths;
  }

  const ReadingGraph& graph_;
  Goal goal_;
  std::deque<Pair> pairs_;
  std::vector<std::uint32_t> rejoined_;
  PairSet together_;
  PairSet parted_;
  std::size_t steps_ = 0;
  bool found_ = false;  ///< then the last pair is the goal
};

}  // namespace

std::optional<TwoPaths> two_readings(const ReadingGraph& graph) {
  return TwoPathSearch(graph, TwoPathSearch::Goal::readings).run();
}

std::optional<TwoPaths> two_position_sequences(const ReadingGraph& graph) {
  return TwoPathSearch(graph, TwoPathSearch::Goal::positions).run();
}

std::optional<TwoPaths> rejoining_paths(const ReadingGraph& graph) {
  return TwoPathSearch(graph, TwoPathSearch::Goal::rejoining).run();
}

}  // namespace readback::regular

// The GLR parser. It is the deterministic one until a step forks. From there all stacks go on in
// one graph, whose bottom is the single stack, looked at only as far as handles reach. As soon as
// one stack is left, its symbols are built into the tree and the deterministic parser takes over
// again.
//
// Readback runs one edge at a time, and remembers at which vertex it has done which step. A
// readback that passes a vertex of the current round waits there for the edges that are still to
// come. So each piece of work is done once, in any order, whatever empty rules and cycles the
// grammar has.
#ifndef READBACK_RUNTIME_GLR_DRIVER_HPP
#define READBACK_RUNTIME_GLR_DRIVER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <type_traits>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "graph_stacks.hpp"
#include "readings.hpp"

namespace readback::runtime::detail {

/// The tables must be for regular right parts without ε-moves, whose tests look one symbol deep.
template <class Tables, class Single = LrDriver<Tables>>
class GlrDriver {
 public:
  static constexpr bool kIsBottomUp = true;

  GlrDriver(const Tables& tables, const Wishes& wishes)
      : GlrDriver(tables, wishes, Single(tables)) {}
  GlrDriver(const Tables& tables, const Wishes& wishes, Single single)
      : tables_(&tables),
        wishes_(&wishes),
        single_(std::move(single)),
        heads_(tables.first_steps.size(), kNoLink) {}

  /// A fresh one with another deterministic parser.
  template <class Other>
  GlrDriver<Tables, Other> over(Other single) const {
    return {*tables_, *wishes_, std::move(single)};
  }

  const Tables& tables() const { return *tables_; }
  std::uint32_t lookahead() const { return tables_->lookahead; }
  std::span<const StackEntry> stack() const { return single_.stack(); }
  GraphStacks stacks() const { return {single_.stacks(), forest_, first_head_}; }
  ReadbackCache& cache() { return single_.cache(); }

  /// See LrDriver. The graph only grows, apart from its heads and its lowest vertex, until a merge
  /// drops it. So to roll back is to cut it to its old size.
  void checkpoint() {
    single_.checkpoint();
    if (forest_.vertices.empty()) return;
    checkpoint_ = Checkpoint{{forest_.vertices.begin() + first_head_, forest_.vertices.end()},
                             tasks_,
                             forest_.vertices[lowest_],
                             lowest_,
                             first_head_,
                             forest_.edges.size(),
                             forest_.ways.size(),
                             tokens_,
                             std::nullopt};
  }

  void roll_back() {
    single_.roll_back();
    accepted_ = kNoLink;
    shifts_.clear();
    tasks_.clear();
    if (!checkpoint_) return forest_.clear();
    Checkpoint& old = *checkpoint_;
    if (old.dropped) forest_ = std::move(*old.dropped);
    forest_.vertices.resize(first_head_ = old.first_head);
    for (const Vertex& vertex : old.heads) heads_[vertex.state] = add(forest_.vertices, vertex);
    forest_.vertices[lowest_ = old.lowest] = old.lowest_vertex;
    forest_.edges.resize(old.edge_count);
    forest_.ways.resize(old.way_count);
    tasks_ = std::move(old.tasks);
    tokens_ = old.tokens;
    checkpoint_.reset();
  }

  template <class Ahead, class Listener>
  Progress advance(Ahead&& ahead, Listener& listener) {
    const bool is_single = forest_.vertices.empty() && !wishes_->may_idle;
    const Progress progress = is_single ? single_.advance(ahead, listener) : Progress::forked;
    return progress == Progress::forked ? advance_all(ahead, listener) : progress;
  }

  template <class Listener>
  Progress run(TokenStream& tokens, Listener& listener) {
    for (;; tokens.advance()) {
      const bool is_single = forest_.vertices.empty() && !wishes_->may_idle;
      Progress progress = is_single ? single_.run(tokens, listener) : Progress::forked;
      if (progress == Progress::forked) progress = advance_all(tokens, listener);
      if (progress != Progress::shifted) return progress;
    }
  }

 private:
  template <class Ahead, class Listener>
  Progress advance_all(Ahead& ahead, Listener& listener) {
    constexpr bool kBuilds = std::is_same_v<Listener, TreeBuilder>;
    if (forest_.vertices.empty()) {
      if constexpr (kBuilds) last_end_ = listener.top()->end;
      start_graph();
    }
    Token token{ahead(0)};
    if constexpr (kBuilds) token = listener.token();
    if (!work_off(ahead, token)) return Progress::exhausted;
    if (accepted_ != kNoLink)
      return merge(accepted_, listener) ? Progress::accepted : Progress::exhausted;
    if (shifts_.empty()) return Progress::failed;
    shift(token);
    const bool is_single = forest_.vertices.size() == first_head_ + 1 && has_one_stack(first_head_);
    return !is_single || merge(first_head_, listener) ? Progress::shifted : Progress::exhausted;
  }

  using Edge = Forest::Edge;
  using Vertex = Forest::Vertex;

  /// Beyond this many ways, and some for each token, the input counts as too ambiguous.
  static constexpr std::size_t kMostWays = 15'000'000;
  static constexpr std::size_t kWaysPerToken = 64;

  struct Task {
    std::uint32_t step;
    std::uint32_t vertex;
    std::uint32_t edge = kNoLink;  ///< the one under the vertex that it follows, once it must know
    std::uint32_t tail = kNoLink;  ///< what it has read back so far
    bool doubled = false;
  };
  struct Waiter {
    Task task;
    std::uint32_t next;
  };
  struct Visit {
    std::uint32_t step;
    std::uint32_t bundle;
    std::uint32_t next;
  };

  struct Checkpoint {
    std::vector<Vertex> heads;
    std::vector<Task> tasks;
    Vertex lowest_vertex;
    std::uint32_t lowest;
    std::uint32_t first_head;
    std::size_t edge_count;
    std::size_t way_count;
    std::size_t tokens;
    std::optional<Forest> dropped;  ///< the graph, once a merge is done with it
  };

  template <class T>
  READBACK_ALWAYS_INLINE static std::uint32_t add(std::vector<T>& all, const T& one) {
    all.push_back(one);
    return static_cast<std::uint32_t>(all.size() - 1);
  }

  void start_graph() {
    first_head_ = lowest_ = 0;
    tokens_ = 0;
    forest_.vertices[head(single_.deep(0).state)].depth = 0;
    reach_down(0);
  }

  /// Gives a vertex of the single stack its edge.
  void reach_down(std::uint32_t vertex) {
    const std::uint32_t depth = forest_.vertices[vertex].depth;
    if (!single_.has(depth + 1)) return;
    Vertex lower{single_.deep(depth + 1).state, 0};
    lower.depth = depth + 1;
    const std::uint32_t below = lowest_ = add(forest_.vertices, lower);
    forest_.vertices[vertex].edges = add(
        forest_.edges, {Edge::Kind::built, single_.deep(depth).symbol, below, kNoLink, 0, kNoLink});
  }

  bool is_head(std::uint32_t vertex) const {
    return vertex >= first_head_ && vertex < forest_.vertices.size() &&
           forest_.vertices[vertex].depth + 1 <= 1;
  }

  /// The vertex of this round for `state`.
  std::uint32_t head(std::uint32_t state) {
    std::uint32_t& vertex = heads_[state];
    if (!is_head(vertex) || forest_.vertices[vertex].state != state) {
      vertex = add(forest_.vertices, {state, 0});
      tasks_.push_back({tables_->first_steps[state], vertex});
    }
    return vertex;
  }

  template <class Ahead>
  READBACK_FLATTEN bool work_off(Ahead& ahead, const Token& token) {
    ++round_;
    visits_.clear();
    waiters_.clear();
    const std::size_t most_ways =
        std::min<std::size_t>(kMostWays + kWaysPerToken * ++tokens_, kNoLink / 2);
    while (!tasks_.empty() && forest_.ways.size() < most_ways) {
      Task task = tasks_.back();
      tasks_.pop_back();
      while (take_step(task, ahead)) {
      }
    }
    for (std::size_t i = first_head_; i < forest_.vertices.size(); ++i) {
      forest_.vertices[i].next_begin = static_cast<std::uint32_t>(token.begin);
    }
    return tasks_.empty();
  }

  /// Does one step, and returns whether the task goes on.
  template <class Ahead>
  bool take_step(Task& task, Ahead& ahead) {
    const auto& step = tables_->steps[task.step];
    const bool needs_edge = step.op == Op::take || step.op == Op::test_symbol ||
                            (step.op == Op::test_state && step.argument > 0);
    if (needs_edge && task.edge == kNoLink && !follow_edges(task)) return false;
    const auto go = [&](std::uint32_t key) {
      task.step = tables_->rows.look_up(step, key);
      return true;
    };
    switch (step.op) {
      case Op::error: return false;
      case Op::accept: accepted_ = task.vertex; return false;
      case Op::shift: shifts_.emplace_back(task.vertex, step.argument); return false;
      case Op::take: return take(task, step.argument, step.next);
      case Op::insert:
      case Op::finish: finish(task, {kNoLink, 0, task.tail, kNoLink, task.doubled}); return false;
      case Op::test_token: return go(ahead(step.argument));
      case Op::test_state:
        return go(
            forest_.vertices[needs_edge ? forest_.edges[task.edge].below : task.vertex].state);
      case Op::test_symbol: return go(forest_.edges[task.edge].symbol);
      case Op::fork:
        task.step = step.argument;
        if (step.argument == step.next) {
          task.doubled = true;
        } else {
          tasks_.push_back(task);
        }
        task.step = step.next;
        return true;
    }
    return false;
  }

  /// Sends the task down one edge of its vertex, and copies of it down the others.
  bool follow_edges(Task& task) {
    if (forest_.vertices[task.vertex].edges == kNoLink &&
        forest_.vertices[task.vertex].depth != kNoLink) {
      reach_down(task.vertex);
    }
    Vertex& vertex = forest_.vertices[task.vertex];
    if (is_head(task.vertex)) vertex.waiters = add(waiters_, {task, vertex.waiters});
    for (task.edge = vertex.edges; task.edge != kNoLink;
         task.edge = forest_.edges[task.edge].next) {
      if (forest_.edges[task.edge].next == kNoLink) return true;
      tasks_.push_back(task);
    }
    return false;
  }

  /// The bundle of the readbacks that have come to `step` at `vertex` in this round; at first none.
  std::uint32_t& bundle_at(std::uint32_t step, std::uint32_t index) {
    Vertex& vertex = forest_.vertices[index];
    if (std::exchange(vertex.visited_in, round_) != round_) vertex.visits = kNoLink;
    for (std::uint32_t visit = vertex.visits; visit != kNoLink; visit = visits_[visit].next) {
      if (visits_[visit].step == step) return visits_[visit].bundle;
    }
    vertex.visits = add(visits_, {step, kNoLink, vertex.visits});
    return visits_.back().bundle;
  }

  bool take(Task& task, std::uint32_t label, std::uint32_t next) {
    const Forest::Way way{task.edge, label, task.tail, kNoLink, task.doubled};
    task = {next, forest_.edges[task.edge].below};
    if (tables_->steps[next].op == Op::finish) {
      finish(task, way);
      return false;
    }
    std::uint32_t& bundle = bundle_at(next, task.vertex);
    if (bundle != kNoLink) {
      forest_.add_to_bundle(bundle, way);
      return false;
    }
    task.tail = bundle = forest_.start_bundle(way);
    return true;
  }

  void finish(const Task& task, const Forest::Way& way) {
    std::uint32_t& bundle = bundle_at(task.step, task.vertex);
    if (bundle != kNoLink) {
      // A readback that has looked at each edge may come to stop here once for each.
      for (auto known = bundle; task.edge != kNoLink && known != kNoLink;
           known = forest_.ways[known].next) {
        if (forest_.ways[known].child == kNoLink && forest_.ways[known].tail == way.tail) return;
      }
      return forest_.add_to_bundle(bundle, way);
    }
    bundle = forest_.start_bundle(way);
    const auto& step = tables_->steps[task.step];
    const std::uint32_t top =
        head(tables_->rows.look_up(step, forest_.vertices[task.vertex].state));
    const bool repeats_top =
        top == 0 && task.vertex == 1 && step.argument == single_.deep(0).symbol && single_.has(1);
    if (repeats_top) {
      forest_.edges.front().readings = bundle;
      return;
    }
    const std::uint32_t edge =
        link(top, {Edge::Kind::rule, step.argument, task.vertex, kNoLink, last_end_, bundle});
    for (auto waiter = forest_.vertices[top].waiters; waiter != kNoLink;
         waiter = waiters_[waiter].next) {
      tasks_.emplace_back(waiters_[waiter].task).edge = edge;
    }
  }

  std::uint32_t link(std::uint32_t vertex, Edge edge) {
    edge.next = forest_.vertices[vertex].edges;
    return forest_.vertices[vertex].edges = add(forest_.edges, edge);
  }

  void shift(const Token& token) {
    first_head_ = static_cast<std::uint32_t>(forest_.vertices.size());
    last_end_ = static_cast<std::uint32_t>(token.end);
    for (const auto& [below, state] : shifts_) {
      link(head(state), {Edge::Kind::token, token.kind, below, kNoLink, last_end_, kNoLink});
    }
    shifts_.clear();
  }

  /// Follows the only edges down to the single stack, into `path_`. A failure is remembered.
  bool has_one_stack(std::uint32_t index) {
    for (path_.clear();; index = forest_.edges[forest_.vertices[index].edges].below) {
      const Vertex& vertex = forest_.vertices[index];
      if (vertex.branches ||
          (vertex.edges != kNoLink && forest_.edges[vertex.edges].next != kNoLink))
        break;
      path_.push_back(index);
      if (vertex.depth != kNoLink) return true;
    }
    for (const std::uint32_t passed : path_) forest_.vertices[passed].branches = true;
    return false;
  }

  /// Makes the one stack under `top` the single stack.
  template <class Listener>
  bool merge(std::uint32_t top, Listener& listener) {
    has_one_stack(top);
    constexpr bool kBacktracks = std::is_same_v<Listener, Backtracker>;
    constexpr bool kBuilds = std::is_same_v<Listener, TreeBuilder>;
    if constexpr (kBuilds) {
      measure_built_edges(listener.top());
      if (path_.back() == 0 && forest_.vertices[0].edges != kNoLink)
        harvester_.build(forest_, *wishes_, 0, listener);
    }
    single_.pop(forest_.vertices[path_.back()].depth);
    for (auto index = path_.rbegin() + 1; index != path_.rend(); ++index) {
      const Vertex& vertex = forest_.vertices[*index];
      if constexpr (kBuilds) {
        if (!harvester_.build(forest_, *wishes_, vertex.edges, listener)) return false;
      }
      if constexpr (kBacktracks) single_.prepare_push(stack().size());
      single_.push({vertex.state, forest_.edges[vertex.edges].symbol});
    }
    if constexpr (kBuilds) listener.start_handle();
    if constexpr (kBacktracks) {
      if (checkpoint_ && !checkpoint_->dropped) checkpoint_->dropped = std::exchange(forest_, {});
    }
    forest_.clear();
    tasks_.clear();
    return true;
  }

  /// Only the tree knows where the symbols of the single stack lie in the text.
  void measure_built_edges(const RawNode* root) {
    if (!single_.has(1)) return;
    for (std::uint32_t index = 0; index != kNoLink; root -= root->link + 1) {
      Edge& edge = forest_.edges[index];
      edge.end = root->end;
      forest_.vertices[edge.below].next_begin = root->begin;
      index = forest_.vertices[edge.below].edges;
    }
  }

  const Tables* tables_;
  const Wishes* wishes_;
  Single single_;
  Forest forest_;  // empty while there is one stack
  Harvester harvester_;
  std::vector<std::uint32_t> heads_;  // by state; see head()
  std::uint32_t first_head_ = 0;
  std::uint32_t lowest_ = 0;  // the vertex that lies furthest down the single stack
  std::uint32_t round_ = 0;
  std::size_t tokens_ = 0;  // since the graph was started
  std::uint32_t last_end_ = 0;
  std::uint32_t accepted_ = kNoLink;
  std::vector<Task> tasks_;
  std::vector<Waiter> waiters_;
  std::vector<Visit> visits_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> shifts_;  // a vertex and a state
  std::vector<std::uint32_t> path_;
  std::optional<Checkpoint> checkpoint_;  // none if there was no graph
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_GLR_DRIVER_HPP

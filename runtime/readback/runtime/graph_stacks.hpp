// GLR's stacks as the search for a repair sees them: by number, and without a copy.
#ifndef READBACK_RUNTIME_GRAPH_STACKS_HPP
#define READBACK_RUNTIME_GRAPH_STACKS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "forest.hpp"
#include "lr_driver.hpp"

namespace readback::runtime::detail {

/// See SingleStack. After the numbers of the single stack comes one for each vertex, which stands
/// for the stack along the oldest edges.
class GraphStacks {
 public:
  /// The vertices from `first_head` on are the tops of the stacks.
  GraphStacks(SingleStack single, const Forest& forest, std::uint32_t first_head)
      : single_(single), forest_(forest), first_head_(first_head) {}

  std::size_t count() const { return single_.count() + forest_.vertices.size(); }
  StackEntry top(std::size_t stack) const {
    if (stack < single_.count()) return single_.top(stack);
    return {vertex_of(stack).state, oldest_edge(stack).symbol};
  }
  std::size_t below(std::size_t stack) const {
    return stack < single_.count() ? stack - 1 : number_of(oldest_edge(stack).below);
  }

  /// It takes the stacks that part highest first, and none that part far down.
  template <class Visit>
  void for_each(std::size_t most, Visit visit) const {
    constexpr std::size_t kDeepestParting = 256;
    if (forest_.vertices.empty()) return single_.for_each(most, visit);
    std::vector<std::pair<std::uint32_t, std::vector<StackEntry>>> starts;
    for (auto index = first_head_; index < forest_.vertices.size() && starts.size() < most; ++index)
      starts.emplace_back(index, std::vector<StackEntry>());
    for (std::size_t i = 0; i < starts.size(); ++i) {
      auto [index, above] = std::move(starts[i]);
      while (forest_.vertices[index].depth == kNoLink && above.size() < kDeepestParting) {
        const Forest::Vertex& vertex = forest_.vertices[index];
        above.push_back({vertex.state, 0});
        for (auto edge = vertex.edges; edge != kNoLink; edge = forest_.edges[edge].next) {
          above.back().symbol = forest_.edges[edge].symbol;
          index = forest_.edges[edge].below;
          if (forest_.edges[edge].next != kNoLink && starts.size() < most)
            starts.emplace_back(index, above);
        }
      }
      std::reverse(above.begin(), above.end());
      visit(number_of(index), above);
    }
  }

 private:
  const Forest::Vertex& vertex_of(std::size_t stack) const {
    return forest_.vertices[stack - single_.count()];
  }

  std::size_t number_of(std::uint32_t vertex) const {
    const std::uint32_t depth = forest_.vertices[vertex].depth;
    return depth == kNoLink ? single_.count() + vertex : single_.count() - 1 - depth;
  }

  /// It is the last of the vertex's edges, and leads to an older vertex.
  const Forest::Edge& oldest_edge(std::size_t stack) const {
    const Forest::Edge* edge = &forest_.edges[vertex_of(stack).edges];
    while (edge->next != kNoLink) edge = &forest_.edges[edge->next];
    return *edge;
  }

  SingleStack single_;
  const Forest& forest_;
  std::uint32_t first_head_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_GRAPH_STACKS_HPP

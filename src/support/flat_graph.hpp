// A directed graph in two arrays, for when a vector for each vertex would be the main cost.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <numeric>
#include <span>
#include <utility>
#include <vector>

namespace readback {

class FlatGraph {
 public:
  using Edge = std::pair<std::uint32_t, std::uint32_t>;

  template <class Edges>
  FlatGraph(std::size_t vertex_count, const Edges& edges)
      : bounds_(vertex_count + 2), successors_(edges.size()) {
    for (const Edge& edge : edges) ++bounds_[edge.first + 2];
    std::partial_sum(bounds_.begin(), bounds_.end(), bounds_.begin());
    for (const Edge& edge : edges) successors_[bounds_[edge.first + 1]++] = edge.second;
    bounds_.pop_back();
  }

  std::size_t size() const { return bounds_.size() - 1; }
  std::span<const std::uint32_t> operator[](std::uint32_t vertex) const {
    return std::span(successors_).subspan(bounds_[vertex], bounds_[vertex + 1] - bounds_[vertex]);
  }

 private:
  std::vector<std::uint32_t> bounds_;
  std::vector<std::uint32_t> successors_;
};

/// Shows the strongly connected components, each after all that it can reach.
void visit_components(const FlatGraph& graph,
                      const std::function<void(std::span<const std::uint32_t>)>& visit);

}  // namespace readback

#include "support/graph.hpp"

#include <algorithm>

#include "support/flat_graph.hpp"
#include "support/id.hpp"
#include "support/sorted.hpp"

namespace readback {
namespace {

/// Tarjan's algorithm with an explicit stack. Calls `found` with each component's vertices.
template <class AnyGraph, class Found>
void for_each_component(const AnyGraph& graph, Found found) {
  struct Visit {
    std::uint32_t vertex;
    std::uint32_t depth;
    std::uint32_t next_edge;
  };
  // 0 for a vertex not yet seen, kNone for one whose component is complete.
  std::vector<std::uint32_t> low(graph.size());
  std::vector<std::uint32_t> open;
  std::vector<std::uint32_t> component;
  std::vector<Visit> path;
  const auto enter = [&](std::uint32_t vertex) {
    open.push_back(vertex);
    low[vertex] = size32(open);
    path.push_back({vertex, size32(open), 0});
  };
  for (const std::uint32_t root : indices(graph)) {
    if (low[root] == 0) enter(root);
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_edge < graph[visit.vertex].size()) {
        const std::uint32_t next = graph[visit.vertex][visit.next_edge];
        if (low[next] == 0) {
          enter(next);
        } else {
          low[visit.vertex] = std::min(low[visit.vertex], low[next]);
          ++visit.next_edge;
        }
        continue;
      }
      if (low[visit.vertex] == visit.depth) {
        component.assign(open.begin() + visit.depth - 1, open.end());
        open.resize(visit.depth - 1);
        for (const std::uint32_t member : component) low[member] = kNone;
        found(component);
      }
      path.pop_back();
    }
  }
}

}  // namespace

std::vector<bool> reachable(const Graph& graph, std::vector<std::uint32_t> roots) {
  std::vector<bool> reached(graph.size());
  while (!roots.empty()) {
    const std::uint32_t vertex = roots.back();
    roots.pop_back();
    if (reached[vertex]) continue;
    reached[vertex] = true;
    append(roots, graph[vertex]);
  }
  return reached;
}

std::vector<std::vector<std::uint32_t>> components(const Graph& graph) {
  std::vector<std::vector<std::uint32_t>> all;
  for_each_component(graph, [&](const auto& members) { all.push_back(members); });
  return all;
}

void visit_components(const FlatGraph& graph,
                      const std::function<void(std::span<const std::uint32_t>)>& visit) {
  for_each_component(graph, visit);
}

std::vector<bool> on_cycle(const Graph& graph) {
  std::vector<bool> cyclic(graph.size());
  for_each_component(graph, [&](const auto& members) {
    for (const std::uint32_t vertex : members) {
      cyclic[vertex] = members.size() > 1 || contains(graph[vertex], vertex);
    }
  });
  return cyclic;
}

void propagate(const Graph& graph, std::vector<BitSet>& sets) {
  for_each_component(graph, [&](const auto& members) {
    BitSet& all = sets[members.front()];
    for (const std::uint32_t vertex : members) {
      for (const std::uint32_t next : graph[vertex]) all.insert_all(sets[next]);
    }
    for (const std::uint32_t vertex : members) sets[vertex] = all;
  });
}

}  // namespace readback

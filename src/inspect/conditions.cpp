#include "inspect/conditions.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

namespace readback::inspect {
namespace {

struct StackNode {
  std::uint32_t parent;  ///< comes earlier
  std::uint32_t symbol;
  std::uint32_t state;
  std::uint32_t outcome = kNone;  ///< its own, or else the one that it inherits
  std::vector<std::uint32_t> children;
  bool is_settled = true;
};

std::vector<StackNode> stack_trie(const std::vector<Condition>& conditions) {
  std::vector<StackNode> nodes{{kNone, kNone, conditions.front().pattern.front(), kNone, {}}};
  HashMap<std::tuple<std::uint32_t, std::uint32_t, std::uint32_t>, std::uint32_t> children;
  for (const auto& [pattern, outcome] : conditions) {
    std::uint32_t node = 0;
    for (std::size_t i = 1; i < pattern.size(); i += 2) {
      const auto [child, is_new] =
          children.try_emplace({node, pattern[i], pattern[i + 1]}, size32(nodes));
      if (is_new) {
        nodes[node].children.push_back(child->second);
        nodes.push_back({node, pattern[i], pattern[i + 1], kNone, {}});
      }
      node = child->second;
    }
    nodes[node].outcome = outcome;
  }
  for (StackNode& node : nodes) {
    if (node.outcome == kNone && node.parent != kNone) node.outcome = nodes[node.parent].outcome;
  }
  return nodes;
}

lr::Pattern pattern_at(const std::vector<StackNode>& nodes, std::uint32_t node) {
  lr::Pattern pattern;
  for (; node != 0; node = nodes[node].parent) {
    pattern.insert(pattern.end(), {nodes[node].state, nodes[node].symbol});
  }
  pattern.push_back(nodes.front().state);
  std::ranges::reverse(pattern);
  return pattern;
}

}  // namespace

std::vector<Condition> shortened(const std::vector<Condition>& conditions,
                                 const std::vector<std::uint32_t>& entrances) {
  std::vector<StackNode> nodes = stack_trie(conditions);
  for (auto node = nodes.rbegin(); node != nodes.rend(); ++node) {
    if (node->children.empty()) continue;
    // If the children cover all stacks, none is left for the node's own outcome.
    const bool is_covered = node->children.size() == entrances[node->state];
    const std::uint32_t outcome =
        is_covered ? nodes[node->children.front()].outcome : node->outcome;
    node->is_settled = std::ranges::all_of(node->children, [&](std::uint32_t child) {
      return nodes[child].is_settled && nodes[child].outcome == outcome;
    });
    if (is_covered) node->outcome = node->is_settled ? outcome : kNone;
  }

  std::vector<Condition> result;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> pending{
      {0, kNone}};  // with what holds so far
  while (!pending.empty()) {
    auto [index, so_far] = pending.back();
    pending.pop_back();
    const StackNode& node = nodes[index];
    if (node.outcome != kNone && node.outcome != so_far) {
      result.push_back({pattern_at(nodes, index), so_far = node.outcome});
    }
    if (node.is_settled) continue;
    for (const std::uint32_t child : node.children) pending.emplace_back(child, so_far);
  }
  std::ranges::reverse(result);
  return result;
}

}  // namespace readback::inspect

#include "explain/trees.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "support/sorted.hpp"

namespace readback::explain {
namespace {

/// Trees over inputs that start alike, in which equal subtrees are one node.
class Forest {
 public:
  explicit Forest(const Subject& subject) : subject_(subject) {}

  std::uint32_t add_tree(const std::vector<Symbol>& input, const Run& run) {
    const cfg::Grammar& grammar = subject_.grammar;
    std::vector<std::vector<std::uint32_t>> stack;  // a state of a subgrammar has several nodes
    std::uint32_t at = 0;
    for (const cfg::ProductionId action : run) {
      if (!action.exists()) {
        stack.push_back({nodes_.intern({input[at], at, at + 1, {}})});
        ++at;
        continue;
      }
      const cfg::Production& production = grammar.productions[action];
      const std::size_t start = stack.size() - production.right.size();
      std::vector<std::uint32_t> children;
      for (std::size_t i = start; i < stack.size(); ++i) append(children, stack[i]);
      if (grammar.is_visible(production.left)) {
        const std::uint32_t begin = children.empty() ? at : nodes_[children.front()].begin;
        children = {nodes_.intern({grammar.origin(production.left), begin, at, children})};
      }
      stack.resize(start);
      stack.push_back(std::move(children));
    }
    return stack.front().front();
  }

  /// Goes down for as long as the trees have children of the same rules and extents.
  std::array<std::uint32_t, 2> narrowed(std::array<std::uint32_t, 2> roots) const {
    const auto extent = [&](std::uint32_t id) {
      return std::tie(nodes_[id].symbol, nodes_[id].begin, nodes_[id].end);
    };
    while (true) {
      const std::vector<std::uint32_t>& one = nodes_[roots[0]].children;
      const std::vector<std::uint32_t>& other = nodes_[roots[1]].children;
      if (!std::ranges::equal(one, other, {}, extent, extent)) return roots;
      const auto [first, second] = std::ranges::mismatch(one, other);
      roots = {*first, *second};
    }
  }

  /// Goes down for as long as the trees differ first in a child of the same rule that starts
  /// before `begin`, and in each tree reaches its one of `ends`.
  std::array<std::uint32_t, 2> around(std::array<std::uint32_t, 2> roots, std::size_t begin,
                                      const std::array<std::size_t, 2>& ends) const {
    while (true) {
      const std::vector<std::uint32_t>& one = nodes_[roots[0]].children;
      const std::vector<std::uint32_t>& other = nodes_[roots[1]].children;
      const auto [first, second] = std::ranges::mismatch(one, other);
      if (first == one.end() || second == other.end()) return roots;
      const Node& left = nodes_[*first];
      const Node& right = nodes_[*second];
      if (left.symbol != right.symbol || left.begin >= begin || left.end < ends[0] ||
          right.end < ends[1]) {
        return roots;
      }
      roots = {*first, *second};
    }
  }

  /// The tokens, and the nodes that start after `read` tokens and do not end there.
  BitSet tokens_and_later_nodes(std::size_t read) const {
    BitSet found;
    for (const std::uint32_t id : IdRange<std::uint32_t>(0, nodes_.size())) {
      const Node& node = nodes_[id];
      if (subject_.author.is_token(node.symbol) || (node.begin >= read && node.end > read)) {
        found.insert(id);
      }
    }
    return found;
  }

  /// Nodes are numbered after their children.
  BitSet nodes_under(std::uint32_t root) const {
    BitSet found{root};
    for (std::uint32_t id = root + 1; id-- > 0;) {
      if (!found.contains(id)) continue;
      for (const std::uint32_t child : nodes_[id].children) found.insert(child);
    }
    return found;
  }

  /// An empty rule can stand in a tree many times, so this walks the tree and not the nodes.
  Sketch sketch(std::uint32_t root, const BitSet& shared) const {
    Sketch sketch;
    std::vector<std::pair<std::uint32_t, SketchNode>> open{{root, {}}};
    while (!open.empty()) {
      const std::uint32_t id = open.back().first;
      const Node& node = nodes_[id];
      std::vector<std::uint32_t>& done = open.back().second.children;
      const bool is_leaf = shared.contains(id);
      if (!is_leaf && done.size() < node.children.size()) {
        open.push_back({node.children[done.size()], {}});
        continue;
      }
      if (!is_leaf && done.empty()) {
        done.push_back(size32(sketch));
        sketch.push_back({"ε", {}});
      }
      sketch.push_back({subject_.author.spelling(node.symbol), std::move(done)});
      open.pop_back();
      if (!open.empty()) open.back().second.children.push_back(size32(sketch) - 1);
    }
    return sketch;
  }

 private:
  struct Node {
    Symbol symbol;
    std::uint32_t begin;
    std::uint32_t end;
    std::vector<std::uint32_t> children;

    bool operator==(const Node&) const = default;
    std::size_t hash() const { return hash_of(symbol, begin, end, children); }
  };

  const Subject& subject_;
  Interner<Node> nodes_;
};

}  // namespace

std::optional<std::array<Sketch, 2>> difference(const Subject& subject,
                                                const std::vector<Symbol>& input,
                                                const std::array<Run, 2>& runs) {
  Forest forest(subject);
  const std::array roots{forest.add_tree(input, runs[0]), forest.add_tree(input, runs[1])};
  if (roots[0] == roots[1]) return std::nullopt;
  const auto [one, other] = forest.narrowed(roots);
  BitSet shared = forest.nodes_under(one) & forest.nodes_under(other);
  // Where one tree holds the other, it is spelled out in both.
  shared.erase(one);
  shared.erase(other);
  return std::array{forest.sketch(one, shared), forest.sketch(other, shared)};
}

std::array<Sketch, 2> trees_of_fork(const Subject& subject,
                                    const std::array<std::vector<Symbol>, 2>& inputs,
                                    const std::array<Run, 2>& runs, std::size_t read) {
  Forest forest(subject);
  const std::array roots{forest.add_tree(inputs[0], runs[0]), forest.add_tree(inputs[1], runs[1])};
  const auto alike =
      static_cast<std::size_t>(std::ranges::mismatch(inputs[0], inputs[1]).in1 - inputs[0].begin());
  // The end of the input is in no tree.
  const auto [one, other] = forest.around(
      roots, read,
      {std::min(alike + 1, inputs[0].size() - 1), std::min(alike + 1, inputs[1].size() - 1)});
  BitSet leaves = forest.nodes_under(one) & forest.nodes_under(other);
  leaves.insert_all(forest.tokens_and_later_nodes(read));
  leaves.erase(one);
  leaves.erase(other);
  return {forest.sketch(one, leaves), forest.sketch(other, leaves)};
}

}  // namespace readback::explain

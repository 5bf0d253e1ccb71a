// A tree with its leaves in one row, so that two readings of one input can be compared by eye.
#include <algorithm>
#include <set>
#include <tuple>

#include "report/diagrams.hpp"

namespace readback::report {
namespace {

using Reading = std::vector<Finding::Node>;

/// A node's label, and the leaves that it spans. The ends of two inputs count as one place.
using Extent = std::tuple<std::string, std::uint32_t, std::uint32_t>;

std::vector<Extent> extents_of(const Reading& tree) {
  std::vector<Extent> extents;
  std::uint32_t leaves = 0;
  for (const Finding::Node& node : tree) {
    const std::uint32_t first =
        node.children.empty() ? leaves : std::get<1>(extents[node.children.front()]);
    if (node.children.empty() && node.label != "ε") ++leaves;
    extents.emplace_back(node.label, first, leaves);
  }
  for (Extent& extent : extents) {
    if (std::get<2>(extent) == leaves) std::get<2>(extent) = kNone;
  }
  return extents;
}

struct Subtree {
  Label label;
  int level = 0;  ///< above the leaves
  int width = 0;
  int inner_width = 0;  ///< of the children
  int left = 0;
  int middle = 0;  ///< of the node's own box
};

std::vector<Subtree> lay_out_reading(const Rulebook& book, const Reading& tree) {
  constexpr int kGap = 8;
  std::vector<Subtree> subtrees;
  for (const Finding::Node& node : tree) {
    Subtree subtree{book.label(node.label)};
    for (const std::uint32_t child : node.children) {
      subtree.level = std::max(subtree.level, subtrees[child].level + 1);
      subtree.inner_width += subtrees[child].width;
    }
    subtree.width = std::max(subtree.inner_width, box_width(subtree.label) + kGap);
    subtrees.push_back(std::move(subtree));
  }
  for (std::size_t index = tree.size(); index-- > 0;) {
    int left = subtrees[index].left + (subtrees[index].width - subtrees[index].inner_width) / 2;
    for (const std::uint32_t child : tree[index].children) {
      subtrees[child].left = left;
      left += subtrees[child].width;
    }
  }
  for (const std::uint32_t index : indices(tree)) {
    Subtree& subtree = subtrees[index];
    const std::vector<std::uint32_t>& children = tree[index].children;
    subtree.middle = subtree.left + subtree.width / 2;
    if (children.empty()) continue;
    // Over the middle child if there is one, so that the line between them is straight.
    const int over = (subtrees[children[(children.size() - 1) / 2]].middle +
                      subtrees[children[children.size() / 2]].middle) /
                     2;
    const int half = (box_width(subtree.label) + kGap) / 2;
    subtree.middle = std::clamp(over, subtree.left + half, subtree.left + subtree.width - half);
  }
  return subtrees;
}

}  // namespace

Drawing draw_reading(const Rulebook& book, const Reading& tree, const Reading& other) {
  constexpr int kLevel = 50;
  constexpr int kTop = kBoxHeight / 2 + 4;
  const std::vector<Subtree> subtrees = lay_out_reading(book, tree);
  const std::vector<Extent> extents = extents_of(tree);
  const std::vector<Extent> others = extents_of(other);
  const std::set<Extent> shared(others.begin(), others.end());
  const auto centre = [&](std::uint32_t index) {
    return Point{subtrees[index].middle,
                 kTop + (subtrees.back().level - subtrees[index].level) * kLevel};
  };
  Canvas canvas(true);
  for (const std::uint32_t index : indices(tree)) {
    const Point at = centre(index);
    for (const std::uint32_t child : tree[index].children) {
      const Point to = centre(child);
      canvas.track({at, {at.x, at.y + kLevel / 2}, {to.x, at.y + kLevel / 2}, to});
    }
    const Label& label = subtrees[index].label;
    canvas.box({at.x - box_width(label) / 2, at.y}, label,
               !tree[index].children.empty() && !shared.contains(extents[index]));
  }
  return canvas.finish(subtrees.back().width, subtrees.back().level * kLevel + 2 * kTop);
}

}  // namespace readback::report

// The flat tree's storage: nodes in post-order in one array.
//
// The forest is the stack. While a parse runs, the roots of the subtrees built so far are the
// symbols on the parser's stack, so a handle is read back by stepping from root to root. Slot 0 is
// the bottom of that stack and no part of the tree.
#ifndef READBACK_RUNTIME_NODES_HPP
#define READBACK_RUNTIME_NODES_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <cstdlib>

#include "compiler.hpp"

namespace readback::runtime::detail {

struct RawNode {
  /// The label in the low bits; a directly coded parser keeps its state in the others.
  std::uint32_t tag;
  std::uint32_t begin;
  std::uint32_t end;
  /// If positive, the number of descendants. Else the node is a leaf, and `-link` nodes further on
  /// is the largest subtree that starts with it, which is how a node finds its next sibling.
  std::int32_t link;
};
static_assert(sizeof(RawNode) == 16);

/// The root below `root` on the stack.
inline RawNode* below(RawNode* root) { return root - root->link - 1; }

READBACK_ALWAYS_INLINE inline RawNode* below(RawNode* root, std::uint32_t depth) {
  for (; depth > 0; --depth) root = below(root);
  return root;
}

/// Moves the empty nodes that start a subtree up to its first token, so that no span starts with
/// skipped text.
inline void align_empty_nodes(RawNode* first, RawNode* end) {
  RawNode* const token =
      std::find_if(first, end, [](const RawNode& node) { return node.begin != node.end; });
  if (token == end) return;
  for (; first != token; ++first) first->begin = first->end = token->begin;
}

/// Appends the parent of the roots above `bottom` up to `top`, all but its tag, and returns it.
template <bool MayStartEmpty>
inline RawNode* add_parent(RawNode* bottom, RawNode* top) {
  RawNode* const first = bottom + 1;
  RawNode* const node = top + 1;
  node->end = top->end;
  if constexpr (MayStartEmpty) {
    node->begin = top->end;
    if (first->begin == first->end) align_empty_nodes(first, node);
  }
  node->begin = first->begin;
  node->link = static_cast<std::int32_t>(node - first);
  first->link = static_cast<std::int32_t>(first - node);
  return node;
}

class NodeBuffer {
 public:
  NodeBuffer() = default;
  NodeBuffer(const NodeBuffer&) = delete;
  NodeBuffer& operator=(const NodeBuffer&) = delete;
  ~NodeBuffer() { std::free(nodes_); }

  RawNode* data() const { return nodes_; }
  /// After any node before the limit there is room for `slack` more.
  RawNode* limit(std::size_t slack) const { return nodes_ + (std::max(capacity_, slack) - slack); }

  std::size_t capacity() const { return capacity_; }

  /// See room.hpp. realloc moves a large block by remapping its pages, where a vector would copy
  /// them.
  bool resize(std::size_t capacity) {
    void* const moved = std::realloc(nodes_, capacity * sizeof(RawNode));
    if (moved == nullptr) return false;
    nodes_ = static_cast<RawNode*>(moved);
    capacity_ = capacity;
    return true;
  }

 private:
  RawNode* nodes_ = nullptr;
  std::size_t capacity_ = 0;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_NODES_HPP

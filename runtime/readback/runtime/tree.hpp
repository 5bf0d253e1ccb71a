// The tree that a parse gives. Public.
#ifndef READBACK_RUNTIME_TREE_HPP
#define READBACK_RUNTIME_TREE_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "lines.hpp"
#include "nodes.hpp"
#include "syntax.hpp"

namespace readback::runtime {

/// Byte offsets into the parsed text; `end` is exclusive.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;
  bool operator==(const Span&) const = default;
};

namespace detail {

struct Ambiguity {
  Span span;
  std::string message;
};

struct TreeData {
  const Syntax* syntax = nullptr;
  std::shared_ptr<const void> syntax_owner;  ///< null where the syntax is a constant
  std::string_view text;
  NodeBuffer nodes;
  const RawNode* root = nullptr;
  std::vector<Ambiguity> ambiguities;  ///< the first few
  std::vector<std::uint32_t> missing;  ///< the indices of the tokens that repairs put in, ascending
  std::vector<Span> skipped;
  LineIndex lines;
};

/// The first node of a subtree in post-order.
inline const RawNode* subtree_start(const RawNode* root) { return root - std::max(root->link, 0); }

/// The child after `child`, or after the last one, `parent`.
inline const RawNode* next_sibling(const RawNode* child, const RawNode* parent) {
  return ++child == parent ? child : child - child->link;
}

struct Access;

}  // namespace detail

class Children;
class Tokens;  // in trivia.hpp
class Trivia;

/// A rule or a token. A node is a view, valid as long as its tree and the parsed text are.
class Node {
 public:
  /// The name of the rule or token. A literal's name has its quotes.
  std::string_view name() const { return tree_->syntax->symbols[symbol()].name; }
  bool is_token() const { return symbol() < tree_->syntax->token_count; }
  Span span() const { return {raw_->begin, raw_->end}; }
  std::string_view text() const { return tree_->text.substr(raw_->begin, raw_->end - raw_->begin); }
  /// Where it starts. Both count from 1, the column in code points.
  std::uint32_t line() const { return tree_->lines.at(tree_->text, raw_->begin).line; }
  std::uint32_t column() const { return tree_->lines.at(tree_->text, raw_->begin).column; }

  Children children() const;
  /// All tokens in it, however deep, from left to right.
  Tokens tokens() const;
  /// What stands between it and the token before. A node without text has none.
  Trivia leading_trivia() const;

  /// The typed view of this node, if it is one of that rule.
  template <class View>
  std::optional<View> as() const;

  /// Whether this is a token that the input lacks, and a repair has put in. It has no text.
  bool is_missing() const {
    return std::binary_search(tree_->missing.begin(), tree_->missing.end(),
                              static_cast<std::uint32_t>(raw_ - tree_->nodes.data()));
  }

  bool operator==(const Node&) const = default;

 private:
  friend class Children;
  friend class Tree;
  friend struct detail::Access;

  Node(const detail::TreeData* tree, const detail::RawNode* raw) : tree_(tree), raw_(raw) {}
  std::uint32_t label() const { return raw_->tag & tree_->syntax->label_mask; }
  std::uint32_t symbol() const { return tree_->syntax->label_symbols[label()]; }

  const detail::TreeData* tree_;
  const detail::RawNode* raw_;
};

/// A node's children from left to right.
class Children {
 public:
  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Node;

    Iterator() = default;

    Node operator*() const { return {tree_, at_}; }
    Iterator& operator++() {
      at_ = detail::next_sibling(at_, parent_);
      return *this;
    }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const { return at_ == other.at_; }

   private:
    friend class Children;
    Iterator(Node parent, const detail::RawNode* at)
        : tree_(parent.tree_), parent_(parent.raw_), at_(at) {}

    const detail::TreeData* tree_ = nullptr;
    const detail::RawNode* parent_ = nullptr;
    const detail::RawNode* at_ = nullptr;
  };

  Iterator begin() const { return {parent_, first_}; }
  Iterator end() const { return {parent_, parent_.raw_}; }
  std::size_t size() const { return size_; }
  bool empty() const { return size_ == 0; }

 private:
  friend class Node;

  explicit Children(Node parent) : parent_(parent), first_(parent.raw_) {
    const detail::RawNode* const start = detail::subtree_start(parent.raw_);
    for (const auto* rest = first_; rest != start; rest = detail::subtree_start(first_)) {
      first_ = rest - 1;
      ++size_;
    }
  }

  Node parent_;
  const detail::RawNode* first_;
  std::size_t size_ = 0;
};

inline Children Node::children() const { return Children(*this); }

/// Copies of a tree share its nodes. A tree refers to the parsed text and does not own it.
class Tree {
 public:
  Tree() = default;

  /// Rule nodes plus token nodes; 0 after a failed parse.
  std::size_t size() const {
    return data_ ? static_cast<std::size_t>(data_->root - data_->nodes.data()) : 0;
  }
  bool empty() const { return !data_; }

  /// Whether the input has other trees too, and the grammar does not say which wins.
  bool is_ambiguous() const { return data_ && !data_->ambiguities.empty(); }

  /// The stretches of the text that repairs have left out, from left to right.
  std::span<const Span> skipped() const { return data_ ? data_->skipped : std::span<const Span>(); }

  /// What stands after the last token.
  Trivia trailing_trivia() const;

  /// The start rule's node. The tree must not be empty.
  Node root() const { return {data_.get(), data_->root}; }

 private:
  friend struct detail::Access;
  explicit Tree(std::shared_ptr<const detail::TreeData> data) : data_(std::move(data)) {}

  std::shared_ptr<const detail::TreeData> data_;
};

/// What the rest of the runtime may see of trees, and users may not.
struct detail::Access {
  static Tree tree(std::shared_ptr<const TreeData> data) {
    data->lines.forget();  // the memory may have served another text
    return Tree(std::move(data));
  }
  static Node node(const TreeData& data, const RawNode* raw) { return {&data, raw}; }
  static const TreeData& data(Node node) { return *node.tree_; }
  static const RawNode* raw(Node node) { return node.raw_; }
  static std::uint32_t symbol_number(Node node) { return node.symbol(); }
  static bool is_root(Node node) { return node.raw_ == node.tree_->root; }
  static const Syntax& syntax(Node node) { return *node.tree_->syntax; }
  static const SymbolInfo& symbol(Node node) { return syntax(node).symbols[node.symbol()]; }
  static bool is_ambiguous_root(Node node) {
    return node.raw_ == node.tree_->root && !node.tree_->ambiguities.empty();
  }
  static std::uint32_t label(Node node) { return node.label(); }
};

}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_TREE_HPP

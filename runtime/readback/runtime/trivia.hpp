// The tokens of a tree and the text between them, which together are its source. Public.
//
// A parse stores nothing about that text. It is found from the spans of the tokens, and scanned
// again when someone asks for its pieces.
#ifndef READBACK_RUNTIME_TRIVIA_HPP
#define READBACK_RUNTIME_TRIVIA_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <string_view>
#include <utility>

#include "scanner.hpp"
#include "tree.hpp"

namespace readback::runtime {

/// The tokens of a subtree from left to right.
class Tokens {
 public:
  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Node;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Node;

    Iterator() = default;

    Node operator*() const { return detail::Access::node(*tree_, at_); }
    Iterator& operator++() { return *this = Iterator(*tree_, at_ + 1, end_); }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const { return at_ == other.at_; }

   private:
    friend class Tokens;
    Iterator(const detail::TreeData& tree, const detail::RawNode* at, const detail::RawNode* end)
        : tree_(&tree), at_(at), end_(end) {
      while (at_ != end_ && !(**this).is_token()) ++at_;
    }

    const detail::TreeData* tree_ = nullptr;
    const detail::RawNode* at_ = nullptr;
    const detail::RawNode* end_ = nullptr;
  };

  Iterator begin() const { return {*tree_, detail::subtree_start(root_), root_ + 1}; }
  Iterator end() const { return {*tree_, root_ + 1, root_ + 1}; }

 private:
  friend class Node;
  Tokens(const detail::TreeData* tree, const detail::RawNode* root) : tree_(tree), root_(root) {}

  const detail::TreeData* tree_;
  const detail::RawNode* root_;
};

/// The text between two tokens, and a range of its pieces.
class Trivia {
 public:
  enum class Kind : std::uint8_t {
    space,    ///< also a byte order mark
    comment,  ///< whatever else the grammar skips
    skipped,  ///< left out by the repair of an error
  };

  struct Piece {
    Kind kind = Kind::space;
    Span span;
    std::string_view text;
  };

  class Iterator {
   public:
    using iterator_category = std::forward_iterator_tag;
    using value_type = Piece;
    using difference_type = std::ptrdiff_t;
    using pointer = void;
    using reference = Piece;

    Iterator() = default;

    Piece operator*() const { return piece_; }
    Iterator& operator++() { return *this = Iterator(tree_, {piece_.span.end, end_}); }
    Iterator operator++(int) { return std::exchange(*this, ++Iterator(*this)); }
    bool operator==(const Iterator& other) const { return piece_.span == other.piece_.span; }

   private:
    friend class Trivia;
    Iterator(const detail::TreeData* tree, Span rest)
        : tree_(tree),
          piece_(rest.begin == rest.end ? Piece{Kind::space, rest, {}} : first_piece(*tree, rest)),
          end_(rest.end) {}

    const detail::TreeData* tree_ = nullptr;
    Piece piece_;
    std::size_t end_ = 0;
  };

  Span span() const { return span_; }
  std::string_view text() const {
    return empty() ? std::string_view() : tree_->text.substr(span_.begin, span_.end - span_.begin);
  }

  bool empty() const { return span_.begin == span_.end; }
  Iterator begin() const { return {tree_, span_}; }
  Iterator end() const { return {tree_, {span_.end, span_.end}}; }

 private:
  friend class Node;
  friend class Tree;

  Trivia(const detail::TreeData* tree, Span span) : tree_(tree), span_(span) {}

  /// Where the last token with text before `node` ends.
  static std::size_t end_before(const detail::TreeData& tree, const detail::RawNode* node) {
    while (--node != tree.nodes.data()) {
      if (node->link <= 0 && node->begin != node->end) return node->end;
    }
    return 0;
  }

  static Piece first_piece(const detail::TreeData& tree, Span rest) {
    const auto up_to = [&](Kind kind, std::size_t end) {
      return Piece{kind, {rest.begin, end}, tree.text.substr(rest.begin, end - rest.begin)};
    };
    const auto skipped = std::partition_point(tree.skipped.begin(), tree.skipped.end(),
                                              [&](Span each) { return each.end <= rest.begin; });
    if (skipped != tree.skipped.end()) {
      if (skipped->begin <= rest.begin) {
        return up_to(Kind::skipped, std::min(skipped->end, rest.end));
      }
      rest.end = std::min(skipped->begin, rest.end);
    }

    const detail::ScannerTables& scanner = *tree.syntax->scanner;
    const std::string_view text = tree.text.substr(0, rest.end);
    if (const std::size_t start = detail::start_of_text(scanner, text); rest.begin < start) {
      return up_to(Kind::space, start);
    }
    // The user's own scanner may have passed over text that ours would not.
    const detail::Token match = detail::Matcher(scanner, text).longest(rest.begin);
    const std::size_t end = match.kind >= detail::kJoin ? match.end : rest.end;
    const bool is_blank = text.find_first_not_of(" \t\n\v\f\r", rest.begin) >= end;
    return up_to(is_blank ? Kind::space : Kind::comment, end);
  }

  const detail::TreeData* tree_;
  Span span_;
};

inline Tokens Node::tokens() const { return {tree_, raw_}; }

inline Trivia Node::leading_trivia() const {
  if (raw_->begin == raw_->end) return {tree_, span()};
  return {tree_, {Trivia::end_before(*tree_, detail::subtree_start(raw_)), raw_->begin}};
}

inline Trivia Tree::trailing_trivia() const {
  if (empty()) return {nullptr, {}};
  return {data_.get(), {Trivia::end_before(*data_, data_->root), data_->text.size()}};
}

}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_TRIVIA_HPP

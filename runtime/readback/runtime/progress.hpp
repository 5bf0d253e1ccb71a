// What every table-driven parser shares: how it reports, and what listens to it.
//
// A driver has `lookahead()`, and `advance(ahead, listener)`, which runs until a token is shifted.
// Its `run(tokens, listener)` goes on to the end of the input or to the first error.
// It tells the listener of each `shift()`, of each child that it `take`s into a handle from right
// to left, and of each handle that it `finish`es.
#ifndef READBACK_RUNTIME_PROGRESS_HPP
#define READBACK_RUNTIME_PROGRESS_HPP

#include <cstdint>
#include <string_view>

#include "room.hpp"
#include "tokens.hpp"
#include "tree.hpp"

namespace readback::runtime::detail {

enum class Progress : std::uint8_t { shifted, accepted, failed, exhausted, forked };

struct Recogniser {
  static bool shift() { return true; }
  static void take(std::uint32_t /*label*/) {}
  static bool finish(std::uint32_t /*symbol*/) { return true; }
};

class TreeBuilder {
 public:
  /// `bottom` is the tree's slot 0.
  TreeBuilder(TreeData& tree, RawNode* bottom, const TokenStream& tokens)
      : tree_(&tree),
        tokens_(&tokens),
        top_(bottom),
        cursor_(bottom),
        limit_(tree.nodes.limit(1)) {}

  TreeData& tree() const { return *tree_; }
  RawNode* top() const { return top_; }
  /// Direct code has built on. Returns false if memory is short.
  bool resume_at(RawNode* top) {
    top_ = top;
    limit_ = tree_->nodes.limit(1);
    return make_room();
  }
  const Token& token() const { return tokens_->current(); }

  bool shift() { return add_token(token()); }
  bool add_token(const Token& leaf) {
    *++top_ = {leaf.kind, static_cast<std::uint32_t>(leaf.begin),
               static_cast<std::uint32_t>(leaf.end), 0};
    return make_room();
  }
  /// Forgets what has been taken since the last node was added.
  void start_handle() { cursor_ = top_; }
  void take(std::uint32_t label) {
    cursor_->tag = label;
    cursor_ = below(cursor_);
  }
  bool finish(std::uint32_t symbol) {
    top_ = add_parent<true>(cursor_, top_);
    top_->tag = symbol;
    return make_room();
  }

 private:
  /// There is always room for the next node.
  bool make_room() {
    cursor_ = top_;
    if (top_ < limit_) [[likely]]
      return true;
    cursor_ = top_ = grow(tree_->nodes, top_ - tree_->nodes.data(), 1);
    limit_ = tree_->nodes.limit(1);
    return top_ != nullptr;
  }

  TreeData* tree_;
  const TokenStream* tokens_;
  RawNode* top_;
  RawNode* cursor_;  ///< the topmost root that is not yet in the handle
  const RawNode* limit_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_PROGRESS_HPP

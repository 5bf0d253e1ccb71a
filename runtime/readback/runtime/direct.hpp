// What directly coded parsers stand on.
//
// Such a parser has no stack but the tree: above its label, each root's tag has the number of its
// *entry*, which is a state and the symbol that led there.
#ifndef READBACK_RUNTIME_DIRECT_HPP
#define READBACK_RUNTIME_DIRECT_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "lr_driver.hpp"
#include "progress.hpp"

namespace readback::runtime::detail {

/// Direct code goes on from here, and says here how far it came. It stops at the end of the input,
/// at an error, or before a handle or token at which it would fork.
struct DirectRun {
  NodeBuffer& nodes;
  Matcher& matcher;
  RawNode* top;
  std::size_t at;

  /// Before this offset the scanner's own code may read `margin` bytes ahead. It leaves the rest of
  /// the text to the tables.
  std::size_t safe_from(std::size_t place, std::size_t margin) const {
    return matcher.has_been_past(place) ? 0 : std::max(matcher.text().size(), margin) - margin;
  }

  READBACK_NOINLINE Token match_at(std::size_t place) {
    return place < matcher.text().size() ? matcher.longest(place)
                                         : Token{kEndOfInput, place, place};
  }

  READBACK_ALWAYS_INLINE bool grow(RawNode*& root, RawNode*& cursor, const RawNode*& limit,
                                   std::size_t slack) {
    const std::ptrdiff_t taken = root - cursor;
    root = detail::grow(nodes, root - nodes.data(), slack);
    if (root == nullptr) return false;
    cursor = root - taken;
    limit = nodes.limit(slack);
    return true;
  }
};

struct DirectEntry {
  std::uint32_t tag;
  std::uint32_t row;  ///< in the jump table
};

struct DirectCode {
  Progress (*build)(DirectRun&);
  Progress (*validate)(DirectRun&);  ///< null if there are forks

  // Only if there are forks.
  std::span<const StackEntry> stack_entries;  ///< ascending
  std::span<const DirectEntry> entries;
  int label_bits;
};

/// The stack's operations. Without a tree, a parent takes the place of its children.
template <bool Builds>
struct Roots {
  READBACK_ALWAYS_INLINE static RawNode* below(RawNode* root, std::uint32_t depth = 1) {
    return Builds ? detail::below(root, depth) : root - depth;
  }

  static RawNode* shift(RawNode* top, std::uint32_t tag, std::size_t begin, std::size_t end) {
    top[1].tag = tag;
    if constexpr (Builds) {
      top[1].begin = static_cast<std::uint32_t>(begin);
      top[1].end = static_cast<std::uint32_t>(end);
      top[1].link = 0;
    }
    return top + 1;
  }

  /// The bits in `kept` stay as they are.
  static void label(RawNode* root, std::uint32_t label, std::uint32_t kept = 0) {
    if constexpr (Builds) root->tag = (root->tag & kept) | label;
  }

  template <bool MayStartEmpty>
  static RawNode* finish(RawNode* bottom, RawNode* top) {
    return Builds ? add_parent<MayStartEmpty>(bottom, top) : bottom + 1;
  }
};

/// Direct code as GLR's deterministic parser. See LrDriver for the operations.
class DirectDriver {
 public:
  DirectDriver(const DirectCode& code, TreeBuilder& builder) : code_(&code), builder_(&builder) {}

  Progress run(TokenStream& tokens, TreeBuilder& builder) {
    DirectRun direct{builder.tree().nodes, tokens.matcher(), builder.top(), tokens.current().begin};
    const Progress progress = code_->build(direct);
    if (progress == Progress::failed || progress == Progress::exhausted) return progress;
    if (!builder.resume_at(direct.top)) return Progress::exhausted;
    if (progress == Progress::accepted) return progress;
    RawNode* const top = builder.top();
    if (top->end > tokens.current().begin) tokens.resume_at(top->end);
    roots_.assign(1, top);
    return progress;
  }

  bool has(std::size_t depth) {
    const RawNode* const bottom = builder_->tree().nodes.data();
    while (roots_.size() <= depth && roots_.back() != bottom)
      roots_.push_back(below(roots_.back()));
    return depth < roots_.size();
  }
  StackEntry deep(std::size_t depth) const {
    return code_->stack_entries[roots_[depth]->tag >> code_->label_bits];
  }

  static void pop(std::size_t /*count*/) {}
  /// The entry's node has just been built.
  void push(StackEntry entry) {
    const std::span<const StackEntry> all = code_->stack_entries;
    const auto index = std::lower_bound(all.begin(), all.end(), entry) - all.begin();
    builder_->top()->tag = code_->entries[static_cast<std::size_t>(index)].tag;
  }

 private:
  const DirectCode* code_;
  TreeBuilder* builder_;
  std::vector<RawNode*> roots_;  // from the top down, as far as they have been asked for
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_DIRECT_HPP

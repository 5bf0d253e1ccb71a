// Sorts tokens by which of some sets they are in, so that tokens that fare alike are decided once.
#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "support/id.hpp"
#include "support/marks.hpp"

namespace readback::tables {

class TokenClasses {
 public:
  using Class = std::uint32_t;

  explicit TokenClasses(std::uint32_t token_count) : tokens_(token_count), class_of_(token_count) {}

  /// The token is to be visited, even if it is in no set.
  void mention(std::uint32_t token) { tokens_.insert(token); }

  /// All tokens of one set come before those of the next.
  void add(std::uint32_t set, std::uint32_t token) {
    mention(token);
    const Class old = class_of_[token];
    if (nodes_[nodes_[old].child].set != set) {
      nodes_[old].child = size();
      nodes_.push_back({set, old, 0});
    }
    class_of_[token] = nodes_[old].child;
  }

  /// More than the number of any class.
  std::uint32_t size() const { return size32(nodes_); }

  /// In the order in which they came.
  std::vector<std::uint32_t> sets_of(Class member) const {
    std::vector<std::uint32_t> sets;
    for (; member != 0; member = nodes_[member].parent) sets.push_back(nodes_[member].set);
    std::ranges::reverse(sets);
    return sets;
  }

  /// Calls `visit(token, class)` for ascending tokens, and then starts afresh.
  template <class Visit>
  void drain(Visit visit) {
    tokens_.drain([&](std::uint32_t token) { visit(token, std::exchange(class_of_[token], 0)); });
    nodes_.assign(1, {});
  }

 private:
  /// A class has the sets of its parent and one more. Class 0 has none.
  struct Node {
    std::uint32_t set = kNone;
    Class parent = 0;
    Class child = 0;  ///< the latest
  };

  Marks tokens_;
  std::vector<Class> class_of_;
  std::vector<Node> nodes_{Node{}};
};

}  // namespace readback::tables

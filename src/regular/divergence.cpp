// A path's branches are exactly the decisions of a recursive descent over the expression, so
// replaying them gives its tree. The two trees are then compared from the top.
#include "regular/divergence.hpp"

#include <algorithm>
#include <optional>

namespace readback::regular {
namespace {

struct ReadingTree {
  Share share;
  std::vector<ReadingTree> children;

  std::vector<Share> shares() const {
    std::vector<Share> all;
    all.reserve(children.size());
    for (const ReadingTree& child : children) all.push_back(child.share);
    return all;
  }
};

class Replay {
 public:
  explicit Replay(const std::vector<std::uint32_t>& branches) : branch_(branches.begin()) {}

  ReadingTree tree(const Expression& part) {
    using Kind = Expression::Kind;
    ReadingTree result{{&part, at_, at_}, {}};
    const auto descend = [&](std::size_t index) {
      result.children.push_back(tree(part.parts[std::min(index, part.parts.size() - 1)]));
    };
    if (part.is_leaf()) {
      ++at_;
    } else if (part.kind == Kind::choice) {
      descend(*branch_++);
    } else if (part.kind == Kind::option) {
      if (*branch_++ == 0) descend(0);
    } else if (part.kind == Kind::repeat) {
      for (std::uint32_t done = 0; done < part.least || (done < part.most && *branch_++ == 0);) {
        descend(done++);
      }
    } else {
      for (const std::uint32_t index : indices(part.parts)) descend(index);
    }
    result.share.end = at_;
    return result;
  }

 private:
  std::vector<std::uint32_t>::const_iterator branch_;
  std::uint32_t at_ = 0;
};

/// Keeps of a sequence the parts from the first that differs until the readings are in step again,
/// without those that match nothing in both.
Divergence narrowed(const Divergence& all) {
  Divergence narrow{all.whole, {}, {}};
  for (const std::uint32_t index : indices(all.one)) {
    const Share& one = all.one[index];
    const Share& other = all.other[index];
    if (one == other || (one.begin == one.end && other.begin == other.end)) continue;
    narrow.one.push_back(one);
    narrow.other.push_back(other);
    if (one.end == other.end) break;
  }
  narrow.whole.begin = narrow.one.front().begin;
  narrow.whole.end = narrow.one.back().end;
  return narrow;
}

std::optional<Divergence> first_divergence(const ReadingTree& one, const ReadingTree& other) {
  const Divergence here{one.share, one.shares(), other.shares()};
  if (here.one != here.other) {
    return here.whole.part->kind == Expression::Kind::sequence ? narrowed(here) : here;
  }
  for (const std::uint32_t index : indices(one.children)) {
    if (auto below = first_divergence(one.children[index], other.children[index])) return below;
  }
  return std::nullopt;
}

}  // namespace

Divergence divergence(const Expression& expression, const TwoPaths& paths) {
  return first_divergence(Replay(paths.one).tree(expression), Replay(paths.other).tree(expression))
      .value();
}

}  // namespace readback::regular

// What a GLR parser holds while it has several stacks: a graph of them, and the readings of each
// symbol on it. All is linked by indices, and dropped when one stack is left.
//
// A handle is read back one child at a time, so its readings are lists that share their tails. Each
// reading of a symbol or of a tail is a `Way`: a first child, and the tail after it. That keeps the
// forest cubic in the input however long the handles are.
#ifndef READBACK_RUNTIME_FOREST_HPP
#define READBACK_RUNTIME_FOREST_HPP

#include <cstdint>
#include <limits>
#include <vector>

namespace readback::runtime::detail {

inline constexpr std::uint32_t kNoLink = std::numeric_limits<std::uint32_t>::max();

struct Forest {
  /// A state at a place in the input.
  struct Vertex {
    std::uint32_t state;
    std::uint32_t next_begin;       ///< where the text after it starts
    std::uint32_t edges = kNoLink;  ///< the first of a list, as are all plurals here
    std::uint32_t waiters = kNoLink;
    std::uint32_t visits = kNoLink;
    std::uint32_t visited_in = 0;  ///< the round to which `visits` belongs
    std::uint32_t depth =
        kNoLink;            ///< how far down the single stack it lies, if it is part of that
    bool branches = false;  ///< known to have more than one stack under it
  };

  /// A symbol on a stack.
  struct Edge {
    enum class Kind : std::uint8_t { token, rule, built };  ///< `built` is in the tree already

    Kind kind;
    std::uint32_t symbol;
    std::uint32_t below;
    std::uint32_t next;
    std::uint32_t end;       ///< of its text
    std::uint32_t readings;  ///< a bundle; none for a token
  };

  struct Way {
    std::uint32_t child;  ///< an edge; if none, the way is just its tail
    std::uint32_t label;
    std::uint32_t tail;  ///< a bundle; none at the handle's end
    std::uint32_t next;
    bool doubled;  ///< the right part itself allows it twice
  };

  std::vector<Vertex> vertices;
  std::vector<Edge> edges;
  std::vector<Way> ways;

  /// A *bundle* is a list of ways, named by the first that was found. That one never rests on
  /// itself.
  std::uint32_t start_bundle(const Way& way) {
    ways.push_back(way);
    return static_cast<std::uint32_t>(ways.size() - 1);
  }
  void add_to_bundle(std::uint32_t bundle, Way way) {
    way.next = ways[bundle].next;
    ways[bundle].next = static_cast<std::uint32_t>(ways.size());
    ways.push_back(way);
  }

  void clear() {
    vertices.clear();
    edges.clear();
    ways.clear();
  }
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_FOREST_HPP

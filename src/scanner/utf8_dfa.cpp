// Each lead byte opens a block of code points, which each continuation byte divides by 64. The
// states inside a character are built from the last byte up and shared where they are equal.
#include "scanner/utf8_dfa.hpp"

#include <algorithm>
#include <utility>

#include "regular/unicode.hpp"
#include "support/interner.hpp"

namespace readback::scanner {
namespace {

using regular::Dfa;
using regular::Letter;
using regular::State;
using Edges = std::vector<Dfa::Edge>;

class Utf8Encoder {
 public:
  explicit Utf8Encoder(const Dfa& dfa) : dfa_(dfa) {}

  Dfa run() {
    Dfa result;
    for (const Dfa::Node& node : dfa_.states) {
      Dfa::Node& encoded =
          result.states.emplace_back(Dfa::Node{within(node.edges, 0, 0x7F), node.colour});
      const auto [entry, is_new] =
          leads_.try_emplace(within(node.edges, 0x80, regular::kLastCodePoint));
      if (is_new) entry->second = lead_edges(entry->first);
      for (const auto& [range, to] : entry->second) encoded.add_edge(range, to);
    }
    for (const Edges& edges : inner_) result.states.push_back({edges, 0});
    return result;
  }

 private:
  static Edges within(const Edges& edges, Letter low, Letter high) {
    Edges part;
    for (auto edge = std::ranges::lower_bound(edges, low, {}, [](auto& e) { return e.range.high; });
         edge != edges.end() && edge->range.low <= high; ++edge) {
      part.push_back(
          {{std::max(edge->range.low, low), std::min(edge->range.high, high)}, edge->to});
    }
    return part;
  }

  Edges lead_edges(const Edges& edges) {
    struct Length {
      Letter first_lead;
      Letter leads;
      regular::Range code_points;  // all others of this length are overlong or too large
    };
    constexpr Length kLengths[] = {{0xC0, 32, {0x80, 0x7FF}},
                                   {0xE0, 16, {0x800, 0xFFFF}},
                                   {0xF0, 8, {0x10000, regular::kLastCodePoint}}};
    Dfa::Node node;
    std::uint32_t continuations = 0;
    for (const auto& [first_lead, leads, code_points] : kLengths) {
      divide(within(edges, code_points.low, code_points.high), 0, ++continuations, first_lead,
             leads, node);
    }
    return node.edges;
  }

  /// Gives `node` edges for `count` bytes from `first_byte` on, for the blocks from `base` on.
  void divide(const Edges& edges, Letter base, std::uint32_t continuations, Letter first_byte,
              Letter count, Dfa::Node& node) {
    const Letter size = 1U << (6 * continuations);
    for (Letter i = 0; i < count; ++i, base += size) {
      const Edges block = within(edges, base, base + size - 1);
      if (block.empty()) continue;
      node.add_edge({first_byte + i, first_byte + i}, state_for(block, base, continuations));
    }
  }

  State state_for(const Edges& block, Letter base, std::uint32_t continuations) {
    if (continuations == 0) return block.front().to;
    Dfa::Node node;
    if (block.front().range == regular::Range{base, base + (1U << (6 * continuations)) - 1}) {
      const Letter last = base + (1U << (6 * (continuations - 1))) - 1;
      node.add_edge({0x80, 0xBF}, state_for(within(block, base, last), base, continuations - 1));
    } else {
      divide(block, base, continuations - 1, 0x80, 64, node);
    }
    return size32(dfa_.states) + inner_.intern(std::move(node.edges));
  }

  const Dfa& dfa_;
  Interner<Edges> inner_;
  HashMap<Edges, Edges> leads_;
};

}  // namespace

Dfa over_utf8(const Dfa& dfa) { return Utf8Encoder(dfa).run(); }

}  // namespace readback::scanner

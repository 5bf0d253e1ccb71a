// Hopcroft's idea for partial automata, after Valmari and Lehtinen. Vertices and edges are both
// partitioned. A block of edges splits the vertices by whether one of its edges leaves them; a
// block of vertices splits the edges by whether they enter it. Of a split block only the smaller
// half is new and is used again, so each element is touched O(log n) times.
#include "support/partition.hpp"

#include <algorithm>
#include <numeric>
#include <span>

#include "support/graph.hpp"
#include "support/id.hpp"

namespace readback {
namespace {

class RefinablePartition {
 public:
  explicit RefinablePartition(const std::vector<std::uint32_t>& keys)
      : elements_(keys.size()), place_(keys.size()), block_of_(keys.size()) {
    std::iota(elements_.begin(), elements_.end(), 0);
    std::ranges::stable_sort(elements_, {}, [&](std::uint32_t element) { return keys[element]; });
    for (const std::uint32_t i : indices(elements_)) {
      if (i == 0 || keys[elements_[i]] != keys[elements_[i - 1]]) blocks_.push_back({i, i, i});
      ++blocks_.back().end;
      place_[elements_[i]] = i;
      block_of_[elements_[i]] = size() - 1;
    }
  }

  std::uint32_t size() const { return size32(blocks_); }
  std::uint32_t block_of(std::uint32_t element) const { return block_of_[element]; }
  std::span<const std::uint32_t> members(std::uint32_t block) const {
    return {elements_.data() + blocks_[block].begin, elements_.data() + blocks_[block].end};
  }

  /// Each element may be marked once between splits.
  void mark(std::uint32_t element) {
    Block& block = blocks_[block_of_[element]];
    if (block.marked_end == block.begin) touched_.push_back(block_of_[element]);
    const std::uint32_t displaced = elements_[block.marked_end++];
    std::swap(elements_[place_[element]], elements_[place_[displaced]]);
    std::swap(place_[element], place_[displaced]);
  }

  /// Parts the marked elements of each block from the others.
  void split() {
    for (const std::uint32_t index : touched_) {
      const auto [begin, middle, end] = blocks_[index];
      blocks_[index].marked_end = begin;
      if (middle == end) continue;
      Block smaller{begin, begin, middle};
      Block larger{middle, middle, end};
      if (middle - begin > end - middle) std::swap(smaller, larger);
      blocks_[index] = larger;
      blocks_.push_back(smaller);
      for (const std::uint32_t element : members(size() - 1)) block_of_[element] = size() - 1;
    }
    touched_.clear();
  }

 private:
  struct Block {
    std::uint32_t begin;
    std::uint32_t marked_end;
    std::uint32_t end;
  };

  std::vector<std::uint32_t> elements_;  // block by block, the marked ones first
  std::vector<std::uint32_t> place_;
  std::vector<std::uint32_t> block_of_;
  std::vector<Block> blocks_;
  std::vector<std::uint32_t> touched_;
};

}  // namespace

std::vector<std::uint32_t> coarsest_partition(const std::vector<std::uint32_t>& colours,
                                              const std::vector<LabelledEdge>& edges) {
  std::vector<std::uint32_t> labels;
  Graph entering(colours.size());
  for (const std::uint32_t edge : indices(edges)) {
    labels.push_back(edges[edge].label);
    entering[edges[edge].to].push_back(edge);
  }
  RefinablePartition vertices(colours);
  RefinablePartition bundles(labels);

  std::uint32_t block = 1;  // What enters block 0 is whatever enters no other.
  for (std::uint32_t bundle = 0; bundle < bundles.size(); ++bundle) {
    for (const std::uint32_t edge : bundles.members(bundle)) vertices.mark(edges[edge].from);
    vertices.split();
    for (; block < vertices.size(); ++block) {
      for (const std::uint32_t vertex : vertices.members(block)) {
        for (const std::uint32_t edge : entering[vertex]) bundles.mark(edge);
      }
      bundles.split();
    }
  }

  std::vector<std::uint32_t> numbers(vertices.size(), kNone);
  std::vector<std::uint32_t> result;
  std::uint32_t count = 0;
  for (const std::uint32_t vertex : indices(colours)) {
    std::uint32_t& number = numbers[vertices.block_of(vertex)];
    if (number == kNone) number = count++;
    result.push_back(number);
  }
  return result;
}

}  // namespace readback

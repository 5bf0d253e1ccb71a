// What the automata are built on, against naive twins on seeded random cases.
#include <gtest/gtest.h>

#include <algorithm>
#include <bitset>
#include <map>

#include "regular/range_set.hpp"
#include "support/graph.hpp"
#include "support/id.hpp"
#include "support/partition.hpp"
#include "support/random_grammar.hpp"

namespace readback::testing {
namespace {

using Bits = std::bitset<24>;

/// Also checks that the ranges ascend and do not touch.
Bits bits_of(const regular::RangeSet& set) {
  Bits bits;
  for (const std::uint32_t letter : indices(bits)) bits[letter] = set.contains(letter);
  EXPECT_EQ(set.ranges().size(), (bits & ~(bits << 1)).count());
  return bits;
}

regular::RangeSet random_set(Random& random, Bits& bits) {
  std::vector<regular::Range> ranges(random.below(5));
  for (auto& [low, high] : ranges) {
    low = random.below(20);
    high = low + random.below(5);
    for (std::uint32_t letter = low; letter <= high; ++letter) bits.set(letter);
  }
  return regular::RangeSet(ranges);
}

TEST(RangeSet, AgreesWithBits) {
  Random random(1);
  for (int round = 0; round < 1000; ++round) {
    Bits left_bits;
    Bits right_bits;
    const regular::RangeSet left = random_set(random, left_bits);
    const regular::RangeSet right = random_set(random, right_bits);
    ASSERT_EQ(bits_of(left), left_bits);
    ASSERT_EQ(bits_of(left | right), left_bits | right_bits);
    ASSERT_EQ(bits_of(left & right), left_bits & right_bits);
    ASSERT_EQ(bits_of(left - right), left_bits & ~right_bits);
    ASSERT_EQ(left.intersects(right), (left_bits & right_bits).any());
  }
}

/// For each vertex, those that one or more edges lead to (Warshall).
std::vector<Bits> transitive_closure(const Graph& graph) {
  std::vector<Bits> closure(graph.size());
  for (const std::uint32_t from : indices(graph)) {
    for (const std::uint32_t to : graph[from]) closure[from].set(to);
  }
  for (const std::uint32_t via : indices(graph)) {
    for (Bits& row : closure) row |= row[via] ? closure[via] : Bits();
  }
  return closure;
}

void expect_closure(const Graph& graph) {
  const std::vector<Bits> closure = transitive_closure(graph);
  std::vector<std::uint32_t> component(graph.size(), kNone);
  const auto all = components(graph);
  for (const std::uint32_t index : indices(all)) {
    for (const std::uint32_t vertex : all[index]) component[vertex] = index;
  }
  std::vector<BitSet> sets(graph.size());
  for (const std::uint32_t vertex : indices(graph)) sets[vertex].insert(vertex);
  propagate(graph, sets);

  for (const std::uint32_t from : indices(graph)) {
    EXPECT_EQ(on_cycle(graph)[from], closure[from][from]);
    const std::vector<bool> reached = reachable(graph, {from});
    for (const std::uint32_t to : indices(graph)) {
      const bool leads = from == to || closure[from][to];
      EXPECT_EQ(reached[to], leads);
      EXPECT_EQ(sets[from].contains(to), leads);
      EXPECT_EQ(component[from] == component[to], from == to || (leads && closure[to][from]));
      EXPECT_TRUE(!leads || component[to] <= component[from]);
    }
  }
}

TEST(Graph, AgreesWithTheTransitiveClosure) {
  Random random(1);
  for (int round = 0; round < 300 && !HasFailure(); ++round) {
    Graph graph(1 + random.below(10));
    for (std::vector<std::uint32_t>& successors : graph) {
      successors.resize(random.below(3));
      for (std::uint32_t& to : successors) to = random.below(graph.size());
    }
    expect_closure(graph);
  }
}

std::vector<std::uint32_t> refined_naively(std::vector<std::uint32_t> blocks,
                                           const std::vector<LabelledEdge>& edges) {
  for (std::size_t round = 0; round < blocks.size(); ++round) {
    std::vector<std::map<std::uint32_t, std::uint32_t>> signatures(blocks.size());
    for (const std::uint32_t vertex : indices(blocks)) signatures[vertex][kNone] = blocks[vertex];
    for (const auto& [from, label, to] : edges) signatures[from][label] = blocks[to];
    std::map<std::map<std::uint32_t, std::uint32_t>, std::uint32_t> numbers;
    for (const std::uint32_t vertex : indices(blocks)) {
      blocks[vertex] = numbers.emplace(signatures[vertex], size32(numbers)).first->second;
    }
  }
  return blocks;
}

TEST(Partition, AgreesWithRepeatedRefinement) {
  Random random(1);
  for (int round = 0; round < 500; ++round) {
    std::vector<std::uint32_t> colours(1 + random.below(12));
    const std::uint32_t labels = 1 + random.below(3);
    std::vector<LabelledEdge> edges;
    for (const std::uint32_t vertex : indices(colours)) {
      colours[vertex] = random.below(5) == 0 ? 7 : 0;
      for (std::uint32_t label = 0; label < labels; ++label) {
        if (random.below(6) > 0)
          edges.push_back({vertex, 10 * label, random.below(colours.size())});
      }
    }
    ASSERT_EQ(coarsest_partition(colours, edges), refined_naively(colours, edges)) << round;
  }
}

}  // namespace
}  // namespace readback::testing

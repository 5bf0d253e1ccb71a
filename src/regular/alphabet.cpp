// The ends of all ranges cut the letters into stretches. They start as one block, and each leaf in
// turn splits every block into the stretches inside it and those outside.
#include "regular/alphabet.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "support/interner.hpp"
#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::regular {
namespace {

/// How hard a set's most readable letter is to read, and that letter.
std::pair<std::size_t, Letter> most_readable(const RangeSet& set) {
  constexpr Range kByPreference[] = {{'a', 'z'}, {'0', '9'},   {'A', 'Z'},      {'!', '~'},
                                     {' ', ' '}, {'\t', '\n'}, {0xC0, 0x10FFFF}};
  std::size_t rank = 0;
  for (const auto& [low, high] : kByPreference) {
    const RangeSet preferred = set & RangeSet(low, high);
    if (!preferred.empty()) return {rank, preferred.least()};
    ++rank;
  }
  return {rank, set.least()};
}

/// The indices of the stretches that make up `set`.
std::vector<std::uint32_t> stretches_of(const RangeSet& set, const std::vector<Letter>& starts) {
  std::vector<std::uint32_t> found;
  for (const auto& [low, high] : set.ranges()) {
    for (auto start = std::ranges::lower_bound(starts, low); *start <= high; ++start) {
      found.push_back(static_cast<std::uint32_t>(start - starts.begin()));
    }
  }
  return found;
}

/// Each stretch's block; 0 for those in none of the sets.
std::vector<std::uint32_t> blocks_of(const Interner<RangeSet>& sets,
                                     const std::vector<Letter>& starts) {
  std::vector<std::uint32_t> blocks(starts.size());
  std::vector<std::uint32_t> split_into{0};
  std::size_t steps = 0;
  for (const RangeSet& set : sets) {
    const std::uint32_t first_new = size32(split_into);
    for (const std::uint32_t stretch : stretches_of(set, starts)) {
      enforce_limit(++steps, limits::kSearchSteps / 10, "steps to compare character classes");
      std::uint32_t& block = blocks[stretch];
      if (split_into[block] < first_new) {
        split_into[block] = size32(split_into);
        split_into.push_back(0);
      }
      block = split_into[block];
    }
  }
  return blocks;
}

}  // namespace

Alphabet::Alphabet(const Expression& expression) {
  Interner<RangeSet> sets;
  for (const Expression* position : leaves(expression)) sets.intern(position->letters);
  std::vector<Letter> starts;
  for (const RangeSet& set : sets) {
    for (const auto& [low, high] : set.ranges()) starts.insert(starts.end(), {low, high + 1});
  }
  sort_unique(starts);

  const std::vector<std::uint32_t> blocks = blocks_of(sets, starts);
  std::map<std::uint32_t, std::vector<Range>> members;
  for (const std::uint32_t i : indices(blocks)) {
    if (blocks[i] != 0) members[blocks[i]].push_back({starts[i], starts[i + 1] - 1});
  }
  std::map<std::pair<std::size_t, Letter>, std::uint32_t> by_readability;
  for (const auto& [block, ranges] : members) {
    by_readability[most_readable(RangeSet(ranges))] = block;
  }
  HashMap<std::uint32_t, Letter> numbers;
  for (const auto& [readability, block] : by_readability) {
    numbers[block] = size32(classes_);
    classes_.push_back({RangeSet(members[block]), readability.second});
  }

  for (const RangeSet& set : sets) {
    std::vector<Range> ranges;
    for (const std::uint32_t stretch : stretches_of(set, starts)) {
      const Letter number = numbers[blocks[stretch]];
      ranges.push_back({number, number});
    }
    encodings_.emplace(set, RangeSet(std::move(ranges)));
  }
}

Expression Alphabet::encoded(const Expression& expression) const {
  return substitute(expression, [&](const Expression& position) {
    return leaf(encodings_.at(position.letters), position.span);
  });
}

Expression Alphabet::decoded(const Expression& expression) const {
  return substitute(expression, [&](const Expression& position) {
    std::vector<Range> ranges;
    for (const auto& [low, high] : position.letters.ranges()) {
      for (Letter each = low; each <= high; ++each) append(ranges, classes_[each].letters.ranges());
    }
    return leaf(RangeSet(std::move(ranges)), position.span);
  });
}

std::vector<Letter> Alphabet::example(std::vector<Letter> word) const {
  for (Letter& letter : word) letter = classes_[letter].example;
  return word;
}

}  // namespace readback::regular

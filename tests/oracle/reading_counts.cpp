#include "oracle/reading_counts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "notation/pattern.hpp"
#include "support/random_grammar.hpp"
#include "support/sorted.hpp"
#include "support/subject.hpp"

namespace readback::oracle::patterns {

namespace {

using regular::Automaton;
using regular::Expression;
using regular::State;
using Kind = Expression::Kind;
using Strings = std::vector<std::string>;

Strings all_patterns(std::size_t nodes, const Strings& atoms, const Strings& quantifiers) {
  std::vector<Strings> by_size{{}, atoms};
  Strings all = atoms;
  for (std::size_t size = 2; size <= nodes; ++size) {
    Strings made;
    for (const std::string& body : by_size[size - 1]) {
      for (const std::string& quantifier : quantifiers)
        made.push_back(fmt::format("({}{})", body, quantifier));
    }
    for (std::size_t left = 1; left + 1 < size; ++left) {
      for (const std::string& one : by_size[left]) {
        for (const std::string& other : by_size[size - 1 - left]) {
          made.push_back(fmt::format("({}{})", one, other));
          made.push_back(fmt::format("({}|{})", one, other));
        }
      }
    }
    append(all, made);
    by_size.push_back(std::move(made));
  }
  return all;
}

std::string random_pattern(testing::Random& random, std::uint32_t leaves) {
  const Strings atoms{"a", "b", "a", "b", "[ab]", "[ab]", "()"};
  const Strings quantifiers{"?", "*", "*", "*", "+", "{1,2}"};
  std::string pattern = atoms[random.below(atoms.size())];
  if (leaves > 1) {
    const std::uint32_t left = 1 + random.below(leaves - 1);
    pattern = "(" + random_pattern(random, left);
    pattern += random.below(4) == 0 ? "|" : "";
    pattern += random_pattern(random, leaves - left) + ")";
  }
  return random.below(leaves + 1) == 0 ? pattern + quantifiers[random.below(quantifiers.size())]
                                       : pattern;
}

Counts only_empty_word(std::uint64_t count = 1) {
  Counts counts(short_words().size());
  counts[0] = count;
  return counts;
}

Counts sum(Counts one, const Counts& other) {
  for (const std::size_t i : indices(one)) one[i] = std::min(one[i] + other[i], kMany);
  return one;
}

/// A word's index plus one is, in binary, a 1 and then its letters.
Counts concatenation(const Counts& one, const Counts& other) {
  Counts counts(one.size());
  for (std::size_t code = 1; code <= counts.size(); ++code) {
    for (std::size_t cut = 1; cut <= code; cut *= 2) {
      counts[code - 1] += one[code / cut - 1] * other[cut + code % cut - 1];
    }
  }
  return at_most(kMany, std::move(counts));
}

Counts count_iterations(const Expression& repeat, Iterations which) {
  const Counts body = count_readings(repeat.parts[0], which);
  Counts further = body;
  if (which == Iterations::advancing) further[0] = 0;
  Counts before = only_empty_word();
  for (std::uint32_t done = 1; done < repeat.least; ++done) before = concatenation(before, body);
  Counts total = repeat.least == 0 ? before : concatenation(before, body);
  if (repeat.least > 0) before = concatenation(before, further);
  // Seven more iterations show two readings of any short word that has endlessly many.
  for (std::uint32_t done = repeat.least; done < std::min(repeat.most, repeat.least + 7); ++done) {
    before = concatenation(before, further);
    total = sum(total, before);
  }
  return total;
}

/// Holds for each state the number of paths to it, and follows one letter or all ε-moves.
class PathCounter {
 public:
  PathCounter(const Automaton& automaton, std::uint64_t most)
      : automaton_(automaton), most_(most) {}

  Counts start() const {
    Counts paths(automaton_.state_count);
    paths[0] = 1;
    return closed(paths);
  }
  Counts after(const Counts& paths, char letter) const {
    Counts next(paths.size());
    for (const auto& [from, position, to] : automaton_.moves) {
      if (position != kNone && paths[from] > 0 &&
          automaton_.letters[position].contains(static_cast<regular::Letter>(letter))) {
        next[to] += paths[from];
      }
    }
    return closed(next);
  }
  std::uint64_t accepted(const Counts& paths) const {
    std::uint64_t total = 0;
    for (const State state : automaton_.finals) total += paths[state];
    return std::min(total, most_);
  }

 private:
  Counts closed(Counts arriving) const {
    Counts paths(arriving.size());
    for (bool more = true; std::exchange(more, false);) {
      for (const State state : indices(paths)) {
        const std::uint64_t added =
            std::min(std::exchange(arriving[state], 0), most_ - paths[state]);
        if (added == 0) continue;
        paths[state] += added;
        for (const State to : silent_[state]) arriving[to] += added;
        more |= !silent_[state].empty();
      }
    }
    return paths;
  }
  Graph silent_moves() const {
    Graph silent(automaton_.state_count);
    for (const regular::Move& move : automaton_.moves) {
      if (move.is_epsilon()) silent[move.from].push_back(move.to);
    }
    return silent;
  }

  const Automaton& automaton_;
  std::uint64_t most_;
  Graph silent_ = silent_moves();
};

}  // namespace

const Strings& small_patterns() {
  static const Strings patterns = [] {
    Strings all =
        all_patterns(4, {"a", "b", "[ab]", "()"}, {"?", "*", "+", "{2}", "{0,2}", "{1,2}", "{2,}"});
    append(all, all_patterns(6, {"a", "b"}, {"?", "*", "+"}));
    testing::Random random(1);
    for (int i = 0; i < 600; ++i) all.push_back(random_pattern(random, 3 + random.below(4)));
    const auto stride = static_cast<std::size_t>(1000 / testing::scaled(1000)) | 1U;
    Strings sample;
    for (std::size_t i = 0; i < all.size(); i += stride) sample.push_back(all[i]);
    return sample;
  }();
  return patterns;
}

Expression expression_of(const std::string& pattern) {
  static text::Sources sources;
  return notation::read_whole_pattern(sources.emplace_back("", pattern).all(), {}).expression;
}

const Strings& short_words() {
  static const Strings words = testing::all_inputs(2, 5);
  return words;
}

Counts count_readings(const Expression& expression, Iterations which) {
  if (expression.kind == Kind::repeat) return count_iterations(expression, which);
  const bool is_sequence = expression.kind == Kind::sequence;
  Counts counts = only_empty_word(is_sequence || expression.kind == Kind::option ? 1 : 0);
  counts[1] = expression.letters.contains('a') ? 1 : 0;
  counts[2] = expression.letters.contains('b') ? 1 : 0;
  for (const Expression& part : expression.parts) {
    const Counts more = count_readings(part, which);
    counts = is_sequence ? concatenation(counts, more) : sum(counts, more);
  }
  return counts;
}

Counts at_most(std::uint64_t most, Counts counts) {
  for (std::uint64_t& count : counts) count = std::min(count, most);
  return counts;
}

std::uint64_t count_paths(const Automaton& automaton, const std::string& word, std::uint64_t most) {
  const PathCounter counter(automaton, most);
  Counts paths = counter.start();
  for (const char letter : word) paths = counter.after(paths, letter);
  return counter.accepted(paths);
}

Counts count_paths(const Automaton& automaton, std::uint64_t most) {
  const PathCounter counter(automaton, most);
  std::vector<Counts> paths{counter.start()};
  Counts counts;
  for (const std::size_t i : indices(short_words())) {
    if (i > 0) paths.push_back(counter.after(paths[(i - 1) / 2], short_words()[i].back()));
    counts.push_back(counter.accepted(paths[i]));
  }
  return counts;
}

Automaton automaton_of(const regular::ReadingGraph& graph) {
  Automaton automaton{size32(graph.next) + 1, {{0, kNone, graph.start + 1}}, {1}, {}};
  for (const State state : indices(graph.next)) {
    automaton.letters.push_back(graph.reads(state) ? graph.letters(state) : regular::RangeSet());
    for (const State to : graph.next[state]) {
      automaton.add_move(state + 1, graph.reads(state) ? state : kNone, to + 1);
    }
  }
  return automaton;
}

}  // namespace readback::oracle::patterns

// A breadth-first search of the automaton's product with itself. Two paths read the same letters;
// they have parted once they took different moves, and the first parted pair that accepts gives a
// shortest witness.
#include "regular/ambiguity.hpp"

#include <algorithm>
#include <utility>

#include "support/hash.hpp"
#include "support/limits.hpp"

namespace readback::regular {
namespace {

class PairSearch {
 public:
  explicit PairSearch(const Automaton& automaton)
      : automaton_(automaton),
        leaving_(automaton.moves_by_state()),
        final_counts_(automaton.final_counts()) {
    for (std::vector<std::uint32_t>& moves : leaving_) {
      std::erase_if(moves, [&](std::uint32_t move) { return letters(move).empty(); });
      std::ranges::stable_sort(moves, {},
                               [&](std::uint32_t move) { return letters(move).least(); });
    }
  }

  std::optional<Witness> run() {
    bool found = reach({0, 0, false, kNone, kNone, kNone});
    for (std::uint32_t index = 0; !found && index < pairs_.size(); ++index) found = expand(index);
    if (!found) return std::nullopt;

    Witness witness;
    for (const Pair* pair = &pairs_.back(); pair->before != kNone; pair = &pairs_[pair->before]) {
      witness.word.push_back((letters(pair->one_move) & letters(pair->other_move)).least());
      witness.one.push_back(automaton_.moves[pair->one_move].position);
      witness.other.push_back(automaton_.moves[pair->other_move].position);
    }
    for (auto* list : {&witness.word, &witness.one, &witness.other}) std::ranges::reverse(*list);
    return witness;
  }

 private:
  struct Pair {
    State one;
    State other;
    bool parted;
    std::uint32_t before;
    std::uint32_t one_move;
    std::uint32_t other_move;
  };

  const RangeSet& letters(std::uint32_t move) const {
    return automaton_.letters[automaton_.moves[move].position];
  }

  /// Returns whether the pair is new and shows an ambiguity.
  bool reach(const Pair& pair) {
    const auto [low, high] = std::minmax(pair.one, pair.other);
    if (!seen_.emplace(low, high, pair.parted).second) return false;
    pairs_.push_back(pair);
    enforce_limit(pairs_.size(), 2 * limits::kAutomatonMoves, "pairs of states to check ambiguity");
    return pair.parted ? final_counts_[low] > 0 && final_counts_[high] > 0 : final_counts_[low] > 1;
  }

  /// Moves are sorted by their least letters, so those that can overlap a move lie in one stretch.
  bool expand(std::uint32_t index) {
    const Pair pair = pairs_[index];
    const std::vector<std::uint32_t>& others = leaving_[pair.other];
    auto first = others.begin();
    for (const std::uint32_t one : leaving_[pair.one]) {
      while (first != others.end() && letters(*first).greatest() < letters(one).least()) ++first;
      for (auto other = first;
           other != others.end() && letters(*other).least() <= letters(one).greatest(); ++other) {
        enforce_limit(++steps_, limits::kSearchSteps, "steps to check ambiguity");
        if (letters(one).intersects(letters(*other)) &&
            reach({automaton_.moves[one].to, automaton_.moves[*other].to,
                   pair.parted || one != *other, index, one, *other})) {
          return true;
        }
      }
    }
    return false;
  }

  const Automaton& automaton_;
  Graph leaving_;
  std::vector<std::uint32_t> final_counts_;
  std::vector<Pair> pairs_;
  HashSet<std::tuple<State, State, bool>> seen_;
  std::size_t steps_ = 0;
};

}  // namespace

std::optional<Witness> shortest_ambiguity(const Automaton& automaton) {
  return PairSearch(automaton).run();
}

}  // namespace readback::regular

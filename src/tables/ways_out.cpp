#include "tables/ways_out.hpp"

#include <algorithm>
#include <functional>
#include <queue>
#include <span>
#include <utility>

#include "support/graph.hpp"
#include "support/sorted.hpp"

namespace readback::tables {
namespace {

using Tokens = std::vector<std::uint16_t>;

class ShortestWords {
 public:
  /// Knuth's generalisation of Dijkstra's algorithm. Lengths can be exponential.
  explicit ShortestWords(const cfg::Grammar& grammar) : words_(grammar.symbol_count()) {
    using Offer = std::pair<double, std::uint32_t>;
    std::priority_queue<Offer, std::vector<Offer>, std::greater<>> offers;
    Graph uses(grammar.symbol_count());
    std::vector<Offer> pending;  // for each production: its length so far, and the rules it lacks
    for (const std::uint32_t id : indices(grammar.productions)) {
      auto& [length, lacking] = pending.emplace_back();
      for (const Symbol symbol : grammar.productions[id].right) {
        if (grammar.is_token(symbol)) {
          ++length;
        } else {
          ++lacking;
          uses[symbol].push_back(id);
        }
      }
      if (lacking == 0) offers.emplace(length, id);
    }
    for (std::uint32_t token = 1; token < grammar.token_count; ++token) {
      words_[token] = {static_cast<std::uint16_t>(token)};
    }
    for (BitSet known; !offers.empty();) {
      const auto [length, id] = offers.top();
      offers.pop();
      const cfg::Production& production = grammar.productions[id];
      if (known.contains(production.left)) continue;
      known.insert(production.left);
      words_[production.left] = of(production.right);
      for (const std::uint32_t user : uses[production.left]) {
        pending[user].first += length;
        if (--pending[user].second == 0) offers.emplace(pending[user].first, user);
      }
    }
  }

  /// Only the start of a long word: repair goes on from where that leads.
  Tokens of(std::span<const Symbol> symbols) const {
    constexpr std::size_t kLongest = 32;
    Tokens word;
    for (auto symbol = symbols.begin(); symbol != symbols.end() && word.size() < kLongest; ++symbol)
      append(word, words_[*symbol]);
    word.resize(std::min(word.size(), kLongest));
    return word;
  }

 private:
  std::vector<Tokens> words_;
};

}  // namespace

WaysOut::WaysOut(const cfg::Grammar& grammar, const lr::Machine& machine, const Program& program) {
  const ShortestWords shortest(grammar);
  HashMap<Tokens, std::uint32_t> known;
  for (const lr::StateId state : program.machine_states) {
    std::vector<Tokens> rests;
    for (const lr::Item& item : machine.kernels[state]) {
      const std::span<const Symbol> right = grammar.productions[item.production].right;
      if (Tokens word = shortest.of(right.subspan(item.dot)); !word.empty()) {
        rests.push_back(std::move(word));
      }
    }
    sort_unique(rests);
    Tokens list;
    for (const Tokens& word : rests) {
      append(list, word);
      list.push_back(0);
    }
    list.push_back(0);
    const auto [entry, is_new] = known.try_emplace(list, size32(words));
    if (is_new) append(words, list);
    starts.push_back(entry->second);
  }
}

}  // namespace readback::tables

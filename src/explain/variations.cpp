#include "explain/variations.hpp"

#include <algorithm>
#include <utility>

#include "support/sorted.hpp"

namespace readback::explain {

Variations::Variations(const Phrases& phrases, std::vector<Symbol> input, const Run& run,
                       std::size_t read)
    : phrases_(phrases), input_(std::move(input)) {
  constexpr std::size_t kWeight = 4;
  std::vector<std::uint32_t> begins;
  std::uint32_t at = 0;
  for (const ProductionId action : run) {
    if (!action.exists()) {
      begins.push_back(at++);
      continue;
    }
    const cfg::Production& production = phrases.grammar().productions[action];
    begins.push_back(at);
    begins.resize(begins.size() - production.right.size());
    const bool is_open = begins.back() < read && read < at;
    subtrees_.insert(subtrees_.end(), is_open ? 1 : kWeight, {production.left, begins.back(), at});
  }
}

std::vector<Symbol> Variations::next(std::mt19937& random) const {
  constexpr std::size_t kMostSubtrees = 3;
  constexpr std::size_t kMostChoices = 10;
  std::vector<Subtree> chosen(1 + random() % kMostSubtrees);
  for (Subtree& subtree : chosen) subtree = subtrees_[random() % subtrees_.size()];
  std::ranges::stable_sort(chosen, {}, &Subtree::begin);

  std::vector<Symbol> out;
  const Subtree* last = nullptr;
  for (const Subtree& subtree : chosen) {
    // An empty subtree where the last one ends may be a part of it.
    const bool is_apart =
        last == nullptr || subtree.begin > last->end ||
        (subtree.begin == last->end && subtree.begin < subtree.end && last->begin < last->end);
    if (!is_apart) continue;
    out.insert(out.end(), input_.begin() + (last == nullptr ? 0 : last->end),
               input_.begin() + subtree.begin);
    std::size_t choices = 1 + random() % kMostChoices;
    derive(subtree.symbol, choices, random, out);
    last = &subtree;
  }
  out.insert(out.end(), input_.begin() + (last == nullptr ? 0 : last->end), input_.end());
  return out;
}

void Variations::derive(Symbol symbol, std::size_t& choices, std::mt19937& random,
                        std::vector<Symbol>& out) const {
  const cfg::Grammar& grammar = phrases_.grammar();
  if (grammar.is_token(symbol) || choices == 0)
    return append(out, phrases_.shortest(symbol).tokens);
  --choices;
  const std::vector<ProductionId>& productions = grammar.productions_of(symbol);
  for (const Symbol part : grammar.productions[productions[random() % productions.size()]].right) {
    derive(part, choices, random, out);
  }
}

}  // namespace readback::explain

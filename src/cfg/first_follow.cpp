#include "cfg/first_follow.hpp"

#include <algorithm>
#include <set>

#include "support/graph.hpp"

namespace readback::cfg {

Graph uses_of(const Grammar& grammar) {
  Graph uses(grammar.symbol_count());
  for (const ProductionId id : indices<ProductionId>(grammar.productions)) {
    for (const Symbol symbol : grammar.productions[id].right) uses[symbol].push_back(id);
  }
  return uses;
}

std::vector<bool> nullable_symbols(const Grammar& grammar) {
  const std::vector<std::size_t> sizes = sizes_of_empty_trees(grammar);
  return {sizes.begin(), sizes.end()};
}

std::vector<std::size_t> sizes_of_empty_trees(const Grammar& grammar, Symbol empty_token) {
  const Graph uses = uses_of(grammar);
  std::vector<std::size_t> sizes(grammar.symbol_count());
  std::vector<std::size_t> unknown;
  std::vector<std::uint32_t> ready;
  for (const std::uint32_t id : indices(grammar.productions)) {
    if (unknown.emplace_back(grammar.productions[id].right.size()) == 0) ready.push_back(id);
  }
  const auto derive = [&](Symbol symbol, std::size_t size) {
    sizes[symbol] = std::min<std::size_t>(size, kNone);
    for (const std::uint32_t id : uses[symbol]) {
      if (--unknown[id] == 0) ready.push_back(id);
    }
  };
  if (empty_token.exists()) derive(empty_token, 1);
  for (std::size_t next = 0; next < ready.size();
       ++next) {  // NOLINT(modernize-loop-convert): it grows
    const Production& production = grammar.productions[ready[next]];
    if (sizes[production.left] != 0) continue;
    std::size_t size = 1;
    for (const Symbol symbol : production.right) size += sizes[symbol];
    derive(production.left, size);
  }
  return sizes;
}

FirstSets::FirstSets(const Grammar& grammar, Words& words)
    : grammar_(grammar),
      words_(words),
      sets_(grammar.symbol_count()),
      rests_(grammar.productions.size()) {
  Graph needs(grammar.symbol_count());
  for (const Production& production : grammar.productions) {
    for (const Symbol symbol : production.right) needs[production.left].push_back(symbol);
  }
  for (const auto& component : components(needs)) {
    for (bool grew = true; grew;) {
      grew = false;
      for (auto member = component.rbegin(); member != component.rend(); ++member) {
        const Symbol symbol(*member);
        if (grammar.is_token(symbol)) {
          sets_[symbol].insert(symbol);
          continue;
        }
        for (const ProductionId id : grammar.productions_of(symbol)) {
          grew = sets_[symbol].insert_all(of(grammar.productions[id].right)) || grew;
        }
      }
    }
  }
}

BitSet FirstSets::of(std::span<const Symbol> symbols) const {
  BitSet result{words_.empty()};
  for (const Symbol symbol : symbols) {
    // Every symbol is productive, so complete words stand whatever follows.
    if (std::all_of(result.begin(), result.end(), [&](Word w) { return words_.is_complete(w); }))
      break;
    result = words_.concatenate(result, sets_[symbol]);
  }
  return result;
}

const BitSet& FirstSets::of_rest(ProductionId production, std::size_t from) {
  const std::vector<Symbol>& right = grammar_.productions[production].right;
  if (from + 1 == right.size()) return sets_[right.back()];
  std::vector<BitSet>& rests = rests_[production];
  rests.resize(right.size() + 1);
  if (rests[from].empty()) rests[from] = of(std::span(right).subspan(from));
  return rests[from];
}

std::vector<BitSet> follow_sets(const Grammar& grammar, FirstSets& first) {
  std::vector<BitSet> follow(grammar.symbol_count());
  const Symbol accept = grammar.productions[kAcceptProduction].left;
  follow[accept].insert(first.words().empty());
  for (std::set<Symbol> pending{accept}; !pending.empty();) {
    const Symbol left = pending.extract(pending.begin()).value();
    for (const ProductionId id : grammar.productions_of(left)) {
      const std::vector<Symbol>& right = grammar.productions[id].right;
      for (const std::uint32_t i : indices(right)) {
        if (!grammar.is_token(right[i]) && follow[right[i]].insert_all(first.words().concatenate(
                                               first.of_rest(id, i + 1), follow[left]))) {
          pending.insert(right[i]);
        }
      }
    }
  }
  return follow;
}

BitSet idle_symbols(const Grammar& grammar, bool cycles_only, Symbol empty_token) {
  const std::vector<std::size_t> sizes = sizes_of_empty_trees(grammar, empty_token);
  const auto is_nullable = [&](Symbol symbol) { return sizes[symbol] != 0; };
  Graph corners(grammar.symbol_count());  // to what can come first
  Graph wholes(grammar.symbol_count());   // to what can be all
  std::vector<std::pair<Symbol, Symbol>> hidden;
  for (const Production& production : grammar.productions) {
    const std::vector<Symbol>& right = production.right;
    for (auto corner = right.begin(); corner != right.end(); ++corner) {
      corners[production.left].push_back(*corner);
      if (corner != right.begin()) hidden.emplace_back(production.left, *corner);
      if (std::all_of(corner + 1, right.end(), is_nullable))
        wholes[production.left].push_back(*corner);
      if (!is_nullable(*corner)) break;
    }
  }
  BitSet idle;
  const std::vector<bool> cyclic = on_cycle(wholes);
  for (const std::uint32_t symbol : indices(cyclic)) {
    if (cyclic[symbol]) idle.insert(symbol);
  }
  if (cycles_only) return idle;
  std::vector<std::uint32_t> component_of(grammar.symbol_count());
  for (const auto& component : components(corners)) {
    for (const std::uint32_t member : component) component_of[member] = component.front();
  }
  BitSet idle_components;
  for (const auto& [left, corner] : hidden) {
    if (component_of[left] == component_of[corner]) idle_components.insert(component_of[left]);
  }
  for (const std::uint32_t symbol : indices(component_of)) {
    if (idle_components.contains(component_of[symbol])) idle.insert(symbol);
  }
  return idle;
}

}  // namespace readback::cfg

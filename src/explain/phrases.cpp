#include "explain/phrases.hpp"

#include <algorithm>
#include <utility>

#include "cfg/first_follow.hpp"
#include "support/graph.hpp"
#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::explain {

bool Phrase::improve(Phrase other) {
  if (other.cost >= cost) return false;
  *this = std::move(other);
  return true;
}

Phrase operator+(Phrase left, const Phrase& right) {
  if (!left.is_spelled_out() || !right.is_spelled_out()) {
    return {{}, std::max(left.cost, right.cost)};
  }
  if (left.tokens.size() + right.tokens.size() > limits::kExampleTokens) {
    return {{}, Phrase::kTooLong};
  }
  append(left.tokens, right.tokens);
  left.cost += right.cost;
  return left;
}

Phrases::Phrases(const cfg::Grammar& grammar, const Samples& samples)
    : grammar_(grammar), uses_(grammar.symbol_count()), nullable_(cfg::nullable_symbols(grammar)) {
  for (const ProductionId id : indices<ProductionId>(grammar.productions)) {
    const std::vector<Symbol>& symbols = grammar.productions[id].right;
    for (const std::uint32_t index : indices(symbols)) uses_[symbols[index]].push_back({id, index});
  }
  find_shortest(samples);
  find_first();
  find_contexts();
}

/// Knuth's form of Dijkstra's algorithm: a production is offered once all its symbols are final.
void Phrases::find_shortest(const Samples& samples) {
  shortest_.assign(grammar_.symbol_count(), Phrase::none());
  Agenda<std::pair<Symbol, Phrase>> agenda;
  for (const Symbol token : IdRange<Symbol>(0, grammar_.token_count)) {
    agenda.push(samples.cost(token), {token, {{token}, samples.cost(token)}});
  }
  std::vector<std::size_t> missing;
  missing.reserve(grammar_.productions.size());
  for (const cfg::Production& production : grammar_.productions) {
    missing.push_back(production.right.size());
    if (production.right.empty()) agenda.push(0, {production.left, {}});
  }
  while (!agenda.empty()) {
    auto [symbol, phrase] = agenda.pop();
    if (!shortest_[symbol].improve(std::move(phrase))) continue;
    for (const Use use : uses_[symbol]) {
      if (--missing[use.production] > 0) continue;
      const Phrase whole = shortest(right(use));
      agenda.push(whole.cost, {left(use), whole});
    }
  }
}

void Phrases::find_first() {
  Graph corners(grammar_.symbol_count());
  for (const cfg::Production& production : grammar_.productions) {
    for (const Symbol symbol : production.right) {
      corners[production.left].push_back(symbol);
      if (!nullable_[symbol]) break;
    }
  }
  first_.resize(corners.size());
  for (const Symbol token : IdRange<Symbol>(0, grammar_.token_count)) first_[token].insert(token);
  propagate(corners, first_);

  heights_.resize(corners.size());
  std::uint32_t height = 0;
  for (const auto& component : components(corners)) {
    ++height;
    for (const std::uint32_t member : component) {
      heights_[member] = member < grammar_.token_count ? 0 : height;
    }
  }
}

void Phrases::find_contexts() {
  struct Context {
    Use use;
    std::uint64_t cost;
  };
  contexts_.resize(grammar_.symbol_count());
  Agenda<Context> agenda;
  agenda.push(0, {{cfg::kAcceptProduction, 0}, 0});
  while (!agenda.empty()) {
    const auto [use, around] = agenda.pop();
    const Symbol symbol = from(use).front();
    if (grammar_.is_token(symbol) || contexts_[symbol].production.exists()) continue;
    contexts_[symbol] = use;
    for (const ProductionId id : grammar_.productions_of(symbol)) {
      const std::vector<Symbol>& parts = grammar_.productions[id].right;
      std::uint64_t whole = around;
      for (const Symbol part : parts) whole += shortest_[part].cost;
      for (const std::uint32_t index : indices(parts)) {
        const std::uint64_t cost = whole - shortest_[parts[index]].cost;
        agenda.push(cost, {{id, index}, cost});
      }
    }
  }
}

Phrase Phrases::shortest(std::span<const Symbol> symbols) const {
  Phrase phrase;
  for (const Symbol symbol : symbols) phrase = std::move(phrase) + shortest_[symbol];
  return phrase;
}

Phrase Phrases::in_context(Symbol symbol, Phrase phrase) const {
  while (symbol != grammar_.productions[cfg::kAcceptProduction].left) {
    const Use use = contexts_[symbol];
    if (!use.production.exists()) return Phrase::none();
    phrase = shortest(before(use)) + phrase + shortest(after(use));
    symbol = left(use);
  }
  return phrase;
}

Lookahead::Lookahead(const Phrases& phrases, std::vector<BitSet> word, Steps& steps)
    : phrases_(phrases), word_(std::move(word)) {
  for (std::uint32_t read = length(); read-- > 0;) find_phrases_from(read, steps);
}

/// Upwards from the tokens that may stand there. What starts later is known already.
void Lookahead::find_phrases_from(std::uint32_t read, Steps& steps) {
  Agenda<Symbol> improved;
  const auto offer = [&](Symbol symbol, std::uint32_t end, const Phrase& phrase) {
    if (!phrase.exists()) return;
    Progress& best = known_.try_emplace({symbol, read}, length() + 1, Phrase::none()).first->second;
    if (best[end].improve(phrase)) improved.push(phrase.cost, symbol);
  };
  for (const std::uint32_t token : word_[read]) {
    offer(Symbol(token), read + 1, phrases_.shortest(Symbol(token)));
  }
  const auto is_nullable = [&](Symbol symbol) { return phrases_.is_nullable(symbol); };
  while (!improved.empty()) {
    for (const Use use : phrases_.uses(improved.pop())) {
      if (!std::ranges::all_of(phrases_.before(use), is_nullable)) continue;
      if (!steps.take()) return;
      const Progress progress = advance(phrases_.from(use), read);
      for (std::uint32_t end = read + 1; end <= length(); ++end) {
        offer(phrases_.left(use), end, progress[end]);
      }
    }
  }
}

Lookahead::Progress Lookahead::advance(std::span<const Symbol> symbols, std::uint32_t read) const {
  Progress progress(length() + 1, Phrase::none());
  progress[read] = {};
  for (const Symbol symbol : symbols) {
    progress.back() = std::move(progress.back()) + phrases_.shortest(symbol);
    for (std::uint32_t middle = length(); middle-- > read;) {
      if (!progress[middle].exists()) continue;
      if (const auto more = known_.find({symbol, middle}); more != known_.end()) {
        for (std::uint32_t end = middle + 1; end <= length(); ++end) {
          if (more->second[end].exists())
            progress[end].improve(progress[middle] + more->second[end]);
        }
      }
      if (!phrases_.is_nullable(symbol)) progress[middle] = Phrase::none();
    }
  }
  return progress;
}

}  // namespace readback::explain

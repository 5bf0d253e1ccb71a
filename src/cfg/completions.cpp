#include "cfg/completions.hpp"

#include <algorithm>
#include <utility>

#include "cfg/first_follow.hpp"

namespace readback::cfg {

Completions::Completions(const Grammar& grammar) : grammar_(grammar), uses_(uses_of(grammar)) {}

Completions::Answer Completions::of(std::span<const Symbol> symbols,
                                    const std::vector<Symbol>& word) {
  return answer(symbols, stretches(word));
}

const Completions::Stretches& Completions::stretches(const std::vector<Symbol>& word) {
  const auto [entry, is_new] = known_.try_emplace(word);
  auto& [table, all] = entry->second;
  if (!is_new) return all;
  all.emplace_back();
  if (!word.empty()) {
    all.front() = stretches({word.begin(), word.end() - 1}).front();
    const Stretches& later = stretches({word.begin() + 1, word.end()});
    all.insert(all.end(), later.begin(), later.end());
  }
  all.front().push_back(&table);
  fill(table, all, word);
  return all;
}

void Completions::fill(Table& table, const Stretches& stretches, const std::vector<Symbol>& word) {
  table.next.resize(grammar_.symbol_count());
  table.exact.resize(grammar_.symbol_count());
  if (word.size() == 1) table.exact[word.front()] = true;
  for (std::uint32_t token = 0; word.empty() && token < grammar_.token_count; ++token) {
    table.next[token].insert(token);
  }
  std::vector<std::uint32_t> pending;
  std::vector<bool> is_pending(grammar_.productions.size());
  const auto look_at = [&](std::uint32_t production) {
    if (!is_pending[production]) pending.push_back(production);
    is_pending[production] = true;
  };
  if (word.empty()) {
    for (const std::uint32_t id : indices(grammar_.productions)) look_at(id);
  }
  // Whatever starts with the word is made of a symbol that derives a start of it, or all and more.
  for (const Table* start : std::span(stretches.front()).subspan(1)) {
    for (const std::uint32_t symbol : indices(start->exact)) {
      if (start->exact[symbol]) std::ranges::for_each(uses_[symbol], look_at);
    }
  }
  for (; !pending.empty(); ++work_) {
    const Production& production = grammar_.productions[pending.back()];
    is_pending[pending.back()] = false;
    pending.pop_back();
    const Answer found = answer(production.right, stretches);
    const bool newly_exact = (found.matched >> word.size()) != 0 && !table.exact[production.left];
    if (newly_exact) table.exact[production.left] = true;
    if (!table.next[production.left].insert_all(found.next) && !newly_exact) continue;
    std::ranges::for_each(uses_[production.left], look_at);
  }
}

Completions::Answer Completions::answer(std::span<const Symbol> symbols,
                                        const Stretches& stretches) {
  Answer result{{}, 1};
  for (auto symbol = symbols.begin(); symbol != symbols.end() && result.matched != 0; ++symbol) {
    const std::uint32_t before = std::exchange(result.matched, 0);
    for (const std::uint32_t from : indices(stretches)) {
      if ((before >> from & 1U) == 0) continue;
      result.next.insert_all(stretches[from].back()->next[*symbol]);
      for (const std::uint32_t length : indices(stretches[from])) {
        if (stretches[from][length]->exact[*symbol]) result.matched |= 1U << (from + length);
      }
    }
  }
  return result;
}

}  // namespace readback::cfg

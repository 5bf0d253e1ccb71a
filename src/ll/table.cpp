#include "ll/table.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "cfg/first_follow.hpp"
#include "support/graph.hpp"

namespace readback::ll {
namespace {

void add_sets(const cfg::Grammar& grammar, Table& table) {
  cfg::Words words(grammar.token_count, 1);
  cfg::FirstSets first(grammar, words);
  table.nullable = cfg::nullable_symbols(grammar);
  table.follow = cfg::follow_sets(grammar, first);
  for (const Symbol symbol : IdRange<Symbol>(0, grammar.symbol_count())) {
    table.first.emplace_back(first.of(symbol)).erase(words.empty());
    table.follow[symbol].erase(words.empty());
  }
}

std::vector<std::uint32_t> left_cycles(const cfg::Grammar& grammar,
                                       const std::vector<bool>& nullable) {
  Graph corners(grammar.symbol_count());
  for (const cfg::Production& production : grammar.productions) {
    for (const Symbol symbol : production.right) {
      corners[production.left].push_back(symbol);
      if (!nullable[symbol]) break;
    }
  }
  const std::vector<bool> cyclic = on_cycle(corners);
  std::vector<std::uint32_t> cycles(corners.size(), kNone);
  for (const auto& component : components(corners)) {
    for (const std::uint32_t member : component) {
      if (cyclic[member]) cycles[member] = component.front();
    }
  }
  return cycles;
}

/// The tokens before which a production can be the right one.
BitSet directors(const Table& table, const cfg::Production& production) {
  BitSet tokens;
  for (const Symbol symbol : production.right) {
    tokens.insert_all(table.first[symbol]);
    if (!table.nullable[symbol]) return tokens;
  }
  tokens.insert_all(table.follow[production.left]);
  return tokens;
}

/// `%longest` picks the one production that reads the token over those that would end the rule.
/// On a left cycle that choice would be made again and again, so the conflict stays.
cfg::ProductionId longest(const grammar::Grammar& author, const cfg::Grammar& grammar, Table& table,
                          Symbol symbol, const Entry& entry) {
  const auto asked = std::ranges::find_if(author.preferences, [&](const grammar::Preference& each) {
    return each.winner == grammar.origin(symbol) && !each.loser.exists() &&
           (each.before.empty() || each.before.contains(entry.token));
  });
  if (asked == author.preferences.end() || table.left_cycle[symbol] != kNone) return {};
  std::vector<cfg::ProductionId> readers = entry.productions;
  std::erase_if(readers, [&](cfg::ProductionId id) {
    return !table.can_start(grammar.productions[id].right, entry.token);
  });
  if (readers.size() != 1) return {};
  table.preferences.insert(static_cast<std::uint32_t>(asked - author.preferences.begin()));
  return readers.front();
}

template <class Test>
bool any_entry(const Table& table, Test test) {
  return std::ranges::any_of(table.rows,
                             [&](const auto& row) { return std::ranges::any_of(row, test); });
}

}  // namespace

const Entry* Table::find(Symbol symbol, Symbol token) const {
  const std::vector<Entry>& row = rows[symbol];
  const auto found = std::partition_point(row.begin(), row.end(),
                                          [&](const Entry& entry) { return entry.token < token; });
  return found != row.end() && found->token == token ? &*found : nullptr;
}

bool Table::is_nullable(std::span<const Symbol> symbols) const {
  return std::ranges::all_of(symbols, [&](Symbol symbol) -> bool { return nullable[symbol]; });
}

bool Table::can_start(std::span<const Symbol> symbols, Symbol token) const {
  for (const Symbol symbol : symbols) {
    if (first[symbol].contains(token)) return true;
    if (!nullable[symbol]) break;
  }
  return false;
}

std::size_t Table::entry_count() const {
  std::size_t count = 0;
  for (const std::vector<Entry>& row : rows) count += row.size();
  return count;
}

bool Table::has_double_entries() const { return any_entry(*this, &Entry::is_double); }

bool Table::has_conflicts() const { return any_entry(*this, &Entry::is_conflict); }

cfg::Grammar represent(grammar::Grammar author, cfg::RightParts how) {
  for (grammar::Token& token : author.tokens) token.level = token.prefix_level = {};
  return cfg::represent(author, how);
}

Table predict(const grammar::Grammar& author, const cfg::Grammar& grammar, const Budget& budget) {
  Table table;
  add_sets(grammar, table);
  table.left_cycle = left_cycles(grammar, table.nullable);
  table.rows.resize(grammar.symbol_count());
  const Symbol accept = grammar.productions[cfg::kAcceptProduction].left;
  std::size_t work = 0;
  for (const Symbol symbol : IdRange<Symbol>(grammar.token_count, accept)) {
    std::map<std::uint32_t, std::vector<cfg::ProductionId>> cells;
    for (const cfg::ProductionId id : grammar.productions_of(symbol)) {
      const BitSet tokens = directors(table, grammar.productions[id]);
      budget.check_work(work += tokens.size(), "entries in the predictive table");
      for (const std::uint32_t token : tokens) cells[token].push_back(id);
    }
    for (auto& [token, productions] : cells) {
      Entry entry{Symbol(token), std::move(productions), {}};
      entry.winner = entry.is_double() ? longest(author, grammar, table, symbol, entry)
                                       : entry.productions.front();
      table.rows[symbol].push_back(std::move(entry));
    }
  }
  return table;
}

}  // namespace readback::ll

#include "inspect/names.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

namespace readback::inspect {
namespace {

/// For the states of the subgrammar that starts with `first`, those of the author's automaton that
/// they are copies of. A move is known by its position, and an ε-move by its turn among those.
std::map<Symbol, regular::State> diagram_states(const cfg::Grammar& grammar, Symbol first,
                                                const regular::Automaton& automaton) {
  std::map<std::pair<regular::State, regular::Position>, std::vector<regular::State>> targets;
  for (const auto& [from, position, to] : automaton.moves) targets[{from, position}].push_back(to);
  std::map<Symbol, regular::State> originals{{first, 0}};
  for (std::vector<Symbol> pending{first}; !pending.empty();) {
    const Symbol from = pending.back();
    pending.pop_back();
    std::size_t turn = 0;
    for (const cfg::ProductionId id : grammar.productions_of(from)) {
      if (grammar.role(id) != cfg::Role::rb) continue;
      const cfg::Production& move = grammar.productions[id];
      const regular::State to = move.positions.empty()
                                    ? targets.at({originals[from], kNone}).at(turn++)
                                    : targets.at({originals[from], move.positions[0]}).front();
      if (originals.emplace(move.right.back(), to).second) pending.push_back(move.right.back());
    }
  }
  return originals;
}

std::vector<std::string> symbol_names(const grammar::Grammar& author, const cfg::Grammar& grammar,
                                      cfg::RightParts right_parts) {
  std::vector<std::string> names(grammar.symbol_count());
  std::map<std::string, std::size_t> copies;
  const auto distinct = [&](const std::string& name) {
    const std::size_t copy = ++copies[name];
    return copy == 1 ? name : fmt::format("{}#{}", name, copy);
  };
  names[kEndOfInput] = "$";
  names.back() = author.name(author.start) + "'";
  for (const Symbol symbol : IdRange<Symbol>(1, grammar.visible_count)) {
    names[symbol] = distinct(author.name(grammar.origin(symbol)));
  }
  for (const Symbol left : IdRange<Symbol>(grammar.token_count, grammar.visible_count)) {
    const cfg::ProductionId entry = grammar.productions_of(left).front();
    if (grammar.role(entry) != cfg::Role::uce) continue;
    const Symbol first = grammar.productions[entry].right.front();
    const grammar::Rule& rule = author.rule(grammar.origin(left));
    const bool is_named = rule.diagram && !cfg::is_flat(rule, right_parts);
    std::map<Symbol, regular::State> originals;
    if (is_named) originals = diagram_states(grammar, first, rule.diagram->automaton);
    for (regular::State state = 0; grammar.nonterminal(Symbol(first + state)).state == state;
         ++state) {
      const regular::State original = originals.emplace(first + state, state).first->second;
      names[first + state] =
          distinct(names[left] + "." +
                   (is_named ? rule.diagram->states[original].text : std::to_string(state)));
    }
  }
  return names;
}

}  // namespace

Names::Names(const grammar::Grammar& author, const cfg::Grammar& grammar,
             cfg::RightParts right_parts, const Budget& budget)
    : grammar_(grammar), budget_(budget) {
  for (const std::string& name : symbol_names(author, grammar, right_parts)) {
    names_.push_back(word_fact(name));
  }
}

Fact Names::symbol(Symbol symbol) {
  count(1 + names_[symbol].text.size() / 64);
  return names_[symbol];
}

Fact Names::symbols(std::span<const Symbol> symbols) {
  if (symbols.empty()) return {"ε", Json::array()};
  std::vector<Fact> facts;
  facts.reserve(symbols.size());
  for (const Symbol each : symbols) facts.push_back(symbol(each));
  return list_fact(std::move(facts), " ");
}

Fact Names::word(const cfg::Words& words, cfg::Word word) {
  if (words.length(word) == 1) return symbol(Symbol(word));
  const Fact tokens = symbols(words.tokens(word));
  return {tokens.text,
          fmt::format("{}", fmt::join(tokens.data.get<std::vector<std::string>>(), " "))};
}

Fact Names::word_set(const cfg::Words& words, const BitSet& set) {
  std::vector<Fact> facts;
  for (const cfg::Word each : in_reading_order(words, set)) facts.push_back(word(words, each));
  Fact list = list_fact(std::move(facts), ", ");
  list.text = "{" + list.text + "}";
  return list;
}

std::string Names::production(cfg::ProductionId id) {
  const cfg::Production& production = grammar_.productions[id];
  return symbol(production.left).text + " → " + symbols(production.right).text;
}

void Names::count(std::size_t entries) {
  budget_.check(shown_ += entries, budget_.max_states * limits::kShownPerState, "entries to show");
}

std::vector<cfg::Word> in_reading_order(const cfg::Words& words, const BitSet& set) {
  std::map<std::vector<std::uint32_t>, cfg::Word> sorted;
  for (const cfg::Word word : set) {
    std::vector<std::uint32_t> key;
    for (const Symbol token : words.tokens(word)) {
      key.push_back(token == kEndOfInput ? kNone - 1 : std::uint32_t{token});
    }
    key.push_back(kNone);
    sorted.emplace(std::move(key), word);
  }
  std::vector<cfg::Word> result;
  result.reserve(sorted.size());
  for (const auto& entry : sorted) result.push_back(entry.second);
  return result;
}

}  // namespace readback::inspect

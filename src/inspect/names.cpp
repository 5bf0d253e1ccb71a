#include "inspect/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <map>
#include <utility>

namespace readback::inspect {
namespace {

/// The automaton of the subgrammar that starts with `first`, without its letters and final states.
regular::Automaton moves_of(const cfg::Grammar& grammar, Symbol first) {
  regular::Automaton automaton{0, {}, {}, {}};
  while (grammar.nonterminal(Symbol(first + automaton.state_count)).state ==
         automaton.state_count) {
    const regular::State from = automaton.add_state();
    for (const cfg::ProductionId id : grammar.productions_of(Symbol(first + from))) {
      const cfg::Production& move = grammar.productions[id];
      if (move.right.empty()) continue;
      automaton.moves.push_back({from, move.positions.empty() ? kNone : move.positions.front(),
                                 move.right.back() - first});
    }
  }
  return automaton;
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
    const std::vector<std::string> states =
        state_names(rule, right_parts, moves_of(grammar, first));
    for (const regular::State state : indices(states)) {
      names[first + state] = distinct(names[left] + "." + states[state]);
    }
  }
  return names;
}

}  // namespace

std::vector<std::string> state_names(const grammar::Rule& rule, cfg::RightParts right_parts,
                                     const regular::Automaton& automaton) {
  std::vector<std::string> names(automaton.state_count);
  for (const regular::State state : indices(names)) names[state] = std::to_string(state);
  if (!rule.diagram || cfg::is_flat(rule, right_parts)) return names;

  // The author's moves are known by their positions, and ε-moves by their turn within a state.
  const regular::Automaton& given = rule.diagram->automaton;
  std::vector<regular::State> after(given.letters.size());
  Graph after_epsilon(given.state_count);
  for (const regular::Move& move : given.moves) {
    (move.is_epsilon() ? after_epsilon[move.from].emplace_back() : after[move.position]) = move.to;
  }
  const Graph leaving = automaton.moves_by_state();
  std::vector<bool> seen(names.size());
  std::vector<std::pair<regular::State, regular::State>> pending{{0, 0}};
  while (!pending.empty()) {
    const auto [state, original] = pending.back();
    pending.pop_back();
    if (seen[state]) continue;
    seen[state] = true;
    names[state] = rule.diagram->states[original].text;
    std::size_t turn = 0;
    for (const std::uint32_t index : leaving[state]) {
      const regular::Move& move = automaton.moves[index];
      pending.emplace_back(
          move.to, move.is_epsilon() ? after_epsilon[original][turn++] : after[move.position]);
    }
  }
  return names;
}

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

#include "cfg/representation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>
#include <utility>

#include "regular/dfa.hpp"
#include "text/report.hpp"

namespace readback::cfg {
namespace {

using regular::Expression;

/// The first part of a right part that BNF has no way to say, or null.
const Expression* beyond_bnf(const Expression& right_part) {
  return regular::find_part(right_part, [&](const Expression& part) {
    return !part.is_leaf() && part.kind != Expression::Kind::sequence &&
           !(part.kind == Expression::Kind::choice && &part == &right_part);
  });
}

regular::Automaton determinised(const regular::Automaton& automaton) {
  const regular::Dfa dfa = regular::minimal_dfa(automaton);
  regular::Automaton result{size32(dfa.states), {}, {}, {}};
  for (const regular::State state : indices(dfa.states)) {
    if (dfa.states[state].colour != 0) result.finals.push_back(state);
    for (const auto& [range, to] : dfa.states[state].edges) {
      for (regular::Letter letter = range.low; letter <= range.high; ++letter) {
        result.add_move(state, size32(result.letters), to);
        result.letters.emplace_back(letter);
      }
    }
  }
  return result;
}

class Representer {
 public:
  Representer(const grammar::Grammar& grammar, const std::vector<RightPart>& parts) {
    result_.token_count = size32(grammar.tokens);
    result_.visible_count = result_.token_count + size32(parts);
    for (const RightPart& part : parts) result_.nonterminals.push_back({part.rule, {}});
    result_.productions.push_back({{}, {grammar.start, kEndOfInput}, {kNone, kNone}, {}});
  }

  void add_subgrammar(Symbol left, const RightPart& part) {
    const regular::Automaton& automaton = part.automaton;
    const std::uint32_t first = result_.symbol_count();
    const std::vector<regular::Position> after = last_read(part);
    for (const regular::State state : indices(after)) {
      result_.nonterminals.push_back({part.rule, {}, state, after[state]});
    }
    add({left, {Symbol(first)}, {}, {}});
    for (const regular::Move& move : automaton.moves) {
      Production production{Symbol(first + move.from), {}, {}, {}};
      if (!move.is_epsilon()) read(part, move, production);
      production.right.emplace_back(first + move.to);
      add(std::move(production));
    }
    for (const regular::State state : automaton.finals) {
      add({Symbol(first + state), {}, {}, part.levels[state]});
    }
  }

  /// One production for each path of an automaton without cycles.
  void add_alternatives(Symbol left, const RightPart& part) {
    const Graph leaving = part.automaton.moves_by_state();
    const std::vector<std::uint32_t> final_counts = part.automaton.final_counts();
    std::vector<std::pair<regular::State, Production>> paths{{0, {left, {}, {}, {}}}};
    while (!paths.empty()) {
      auto [state, production] = std::move(paths.back());
      paths.pop_back();
      production.level = part.levels[state];
      for (std::uint32_t way = 0; way < final_counts[state]; ++way) add(production);
      for (auto index = leaving[state].rbegin(); index != leaving[state].rend(); ++index) {
        const regular::Move& move = part.automaton.moves[*index];
        read(part, move, paths.emplace_back(move.to, production).second);
      }
    }
  }

  Grammar finish() && {
    result_.productions[kAcceptProduction].left = Symbol(result_.symbol_count());
    result_.nonterminals.push_back({result_.start(), {kAcceptProduction}});
    return std::move(result_);
  }

 private:
  static void read(const RightPart& part, const regular::Move& move, Production& production) {
    production.right.emplace_back(part.automaton.letters[move.position].least());
    production.positions.push_back(part.origins[move.position]);
  }

  static std::vector<regular::Position> last_read(const RightPart& part) {
    std::vector<regular::Position> after(part.automaton.state_count, kNone);
    const Graph leaving = part.automaton.moves_by_state();
    std::vector<std::pair<regular::State, regular::Position>> pending;
    for (const regular::Move& move : part.automaton.moves) {
      if (!move.is_epsilon()) pending.emplace_back(move.to, part.origins[move.position]);
    }
    while (!pending.empty()) {
      const auto [state, position] = pending.back();
      pending.pop_back();
      if (position == kNone || after[state] != kNone) continue;
      after[state] = position;
      for (const std::uint32_t index : leaving[state]) {
        const regular::Move& move = part.automaton.moves[index];
        if (move.is_epsilon()) pending.emplace_back(move.to, position);
      }
    }
    return after;
  }

  void add(Production production) {
    result_.nonterminals[production.left - result_.token_count].productions.emplace_back(
        result_.productions.size());
    result_.productions.push_back(std::move(production));
    enforce_limit(result_.productions.size(), limits::kAutomatonMoves, "moves in all right parts");
  }

  Grammar result_;
};

}  // namespace

bool is_bnf(const grammar::Rule& rule) {
  return !rule.diagram && beyond_bnf(rule.expression) == nullptr;
}

RightPart right_part(const grammar::Grammar& grammar, Symbol symbol, RightParts how) {
  const grammar::Rule& rule = grammar.rule(symbol);
  if (how == RightParts::plain && !is_bnf(rule)) {
    text::fail(rule.diagram ? rule.span : beyond_bnf(rule.expression)->span, "not-bnf",
               fmt::format("{} is not in BNF, which --right-parts plain needs", rule.name));
  }
  const bool flat = is_flat(rule, how);
  RightPart part{symbol, {}, {}, {}};
  part.automaton = text::blame(rule.span, [&] {
    if (rule.diagram) return flat ? determinised(rule.automaton()) : rule.automaton();
    if (flat) return determinised(regular::epsilon_nfa(rule.expression));
    if (how == RightParts::enfa) return regular::epsilon_nfa(rule.expression);
    return how == RightParts::plain ? rule.automaton()
                                    : regular::without_duplicates(rule.automaton());
  });
  part.origins.assign(part.automaton.letters.size(), kNone);
  if (!flat) std::iota(part.origins.begin(), part.origins.end(), 0);
  return part;
}

Grammar represent(const grammar::Grammar& grammar, RightParts how) {
  std::vector<RightPart> parts;
  for (const Symbol rule : grammar.rule_symbols()) parts.push_back(right_part(grammar, rule, how));
  parts = split_by_precedence(grammar, std::move(parts));

  Representer representer(grammar, parts);
  for (const std::uint32_t index : indices(parts)) {
    const Symbol left(grammar.tokens.size() + index);
    text::blame(grammar.rule(parts[index].rule).span, [&] {
      if (how == RightParts::plain) {
        representer.add_alternatives(left, parts[index]);
      } else {
        representer.add_subgrammar(left, parts[index]);
      }
    });
  }
  return std::move(representer).finish();
}

}  // namespace readback::cfg

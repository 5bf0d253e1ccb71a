#include "cfg/representation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "regular/letter_by_letter.hpp"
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

regular::Automaton automaton_for(const grammar::Rule& rule, RightParts how) {
  if (is_flat(rule, how)) {
    return regular::letter_by_letter(regular::minimal_dfa(
        rule.diagram ? rule.automaton() : regular::epsilon_nfa(rule.expression)));
  }
  if (!rule.diagram)
    return how == RightParts::enfa ? regular::epsilon_nfa(rule.expression) : rule.automaton();
  const regular::Automaton& given = rule.diagram->automaton;
  const bool drops_epsilon =
      how == RightParts::glushkov && std::ranges::any_of(given.moves, &regular::Move::is_epsilon);
  return drops_epsilon ? regular::trimmed(regular::without_epsilon(given)) : given;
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
    // A parser builds these without reading anything, and they can be exponential.
    enforce_limit(std::ranges::max(sizes_of_empty_trees(result_)), limits::kEmptyTreeNodes,
                  "steps to derive the empty text from one rule");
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
    enforce_limit(result_.productions.size(), limits::kProductions, "moves in all right parts");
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
  return text::blame(rule.span, [&] {
    // Each member of a token gets a position of its own.
    const regular::Automaton whole = automaton_for(rule, how);
    RightPart part{symbol, {whole.state_count, {}, whole.finals, {}}, {}, {}};
    std::vector<regular::Position> bounds{0};
    for (const regular::Position position : indices(whole.letters)) {
      for (const auto& [low, high] : whole.letters[position].ranges()) {
        for (regular::Letter letter = low; letter <= high; ++letter)
          part.automaton.letters.emplace_back(letter);
      }
      bounds.push_back(size32(part.automaton.letters));
      part.origins.resize(bounds.back(), is_flat(rule, how) ? kNone : position);
    }
    for (const auto& [from, position, to] : whole.moves) {
      if (position == kNone) {
        part.automaton.add_move(from, kNone, to);
        continue;
      }
      for (regular::Position own = bounds[position]; own < bounds[position + 1]; ++own) {
        part.automaton.add_move(from, own, to);
      }
    }
    return part;
  });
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

#include "grammar/well_formed.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "support/sorted.hpp"

namespace readback::grammar {
namespace {

using regular::Expression;

bool can_finish(const Expression& expression, const std::vector<bool>& productive) {
  const auto finishes = [&](const Expression& part) { return can_finish(part, productive); };
  switch (expression.kind) {
    case Expression::Kind::leaf: return productive[expression.letter()];
    case Expression::Kind::choice: return std::ranges::any_of(expression.parts, finishes);
    case Expression::Kind::option: return true;
    case Expression::Kind::repeat: return expression.least == 0 || finishes(expression.parts[0]);
    default: return std::ranges::all_of(expression.parts, finishes);
  }
}

bool can_finish(const Rule& rule, const std::vector<bool>& productive) {
  if (!rule.diagram) return can_finish(rule.expression, productive);
  regular::Automaton automaton = rule.diagram->automaton;
  std::erase_if(automaton.moves, [&](const regular::Move& move) {
    return !move.is_epsilon() && !productive[automaton.letters[move.position].least()];
  });
  return regular::liveness(automaton).finishes[0];
}

void check_productive(const Grammar& grammar, text::Diagnostics& diagnostics) {
  Graph users(grammar.symbol_count());
  std::set<std::uint32_t> pending;
  for (const Symbol symbol : grammar.rule_symbols()) {
    for (const auto& used : grammar.rule(symbol).occurrences())
      users[used.symbol].push_back(symbol);
    pending.insert(symbol);
  }
  std::vector<bool> productive(grammar.tokens.size(), true);
  productive.resize(grammar.symbol_count());
  while (!pending.empty()) {
    const Symbol symbol(pending.extract(std::prev(pending.end())).value());
    if (productive[symbol] || !can_finish(grammar.rule(symbol), productive)) continue;
    productive[symbol] = true;
    pending.insert(users[symbol].begin(), users[symbol].end());
  }

  for (const Symbol symbol : grammar.rule_symbols()) {
    if (productive[symbol]) continue;
    const Rule& rule = grammar.rule(symbol);
    std::vector<Note> notes;
    for (const auto& [used, span] : rule.occurrences()) {
      if (productive[used]) continue;
      notes.push_back(text::note(
          span, used == symbol
                    ? fmt::format("{} needs itself here, and has no way out", rule.name)
                    : fmt::format("it needs {}, which matches none", grammar.name(used))));
      break;
    }
    diagnostics.push_back(
        text::error(rule.span, "unproductive", rule.name + " matches no input at all", notes));
  }
}

void check_states(const Rule& rule, text::Diagnostics& diagnostics) {
  const regular::Liveness live = regular::liveness(rule.diagram->automaton);
  for (const regular::State state : indices(rule.diagram->states)) {
    if (live.reached[state] && live.finishes[state]) continue;
    const Name& name = rule.diagram->states[state];
    diagnostics.push_back(text::error(
        name.span, "dead-state",
        fmt::format("state {} of {} {}", name.text, rule.name,
                    live.reached[state] ? "leads to no final state" : "cannot be reached")));
  }
}

void check_lexeme(const Grammar& grammar, const Lexeme& lexeme, text::Diagnostics& diagnostics) {
  const Pattern& pattern = lexeme.pattern;
  const auto nullable = [](const Piece& piece) {
    return piece.repeats || regular::is_nullable(piece.characters);
  };
  const auto complain = [&](const std::string& subject) {
    diagnostics.push_back(
        text::error(pattern.span, "empty-token", subject + " can match the empty text"));
  };
  if (pattern.is_delimited()) {
    if (std::ranges::all_of(pattern.pieces, nullable)) complain("the opener");
    const bool repeats_something = std::ranges::any_of(pattern.closer, [&](const Piece& piece) {
      return piece.repeats && std::ranges::any_of(pattern.pieces, [&](const Piece& captured) {
               return captured.group == piece.group && !nullable(captured);
             });
    });
    if (std::ranges::all_of(pattern.closer, nullable) && !repeats_something) complain("the closer");
  } else if (lexeme.token.exists() && std::ranges::all_of(pattern.pieces, nullable)) {
    complain("the token " + grammar.spelling(lexeme.token));
  }
}

}  // namespace

void check_well_formed(const Grammar& grammar, text::Diagnostics& diagnostics) {
  for (const Rule& rule : grammar.rules) {
    if (rule.diagram && !rule.diagram->automaton.finals.empty()) check_states(rule, diagnostics);
  }
  check_productive(grammar, diagnostics);
  for (const Lexeme& lexeme : grammar.lexemes) check_lexeme(grammar, lexeme, diagnostics);
}

}  // namespace readback::grammar

// The extended grammar: names resolved, bindings applied, every rule reachable and productive.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "grammar/document.hpp"
#include "support/bit_set.hpp"
#include "support/id.hpp"

namespace readback {

/// The end of the input is symbol 0. The other tokens follow, then the rules, and in later stages
/// whatever helper symbols those need.
using Symbol = Id<struct SymbolTag>;
inline constexpr Symbol kEndOfInput{0};

}  // namespace readback

namespace readback::grammar {

/// An index into Grammar::levels. Higher levels bind tighter.
using Level = Id<struct LevelTag>;

struct PrecedenceLevel {
  Fixity fixity;
  text::Span span;
};

struct Token {
  std::string name;
  text::Span span;
  std::optional<std::string> literal;
  Level level;
  Level prefix_level;  ///< where the token starts a handle
};

/// One way for the scanner to match. Of two matches of one length, the earlier lexeme wins.
struct Lexeme {
  Symbol token;  ///< none for text that is skipped
  Pattern pattern;
};

/// The letters of a right part are symbols, and an expression is unrolled.
struct Rule {
  std::string name;
  text::Span span;
  regular::Expression expression;
  std::optional<StateDiagram> diagram;
  bool flat = false;  ///< its right part may be ambiguous, and its children have no structure

  struct Occurrence {
    Symbol symbol;
    text::Span span;
  };
  /// One for each position.
  std::vector<Occurrence> occurrences() const;

  /// The author's automaton, or else the Glushkov automaton. Throws text::Failure at a limit.
  regular::Automaton automaton() const;
};

/// Settles conflicts for `winner`: against `loser`, or if there is none, for its longer handle.
struct Preference {
  Symbol winner;
  Symbol loser;
  BitSet before;  ///< the next tokens for which it holds; empty for all
  text::Span span;
};

struct Grammar {
  std::vector<Token> tokens;
  std::vector<Rule> rules;
  Symbol start;
  std::vector<Lexeme> lexemes;
  std::vector<PrecedenceLevel> levels;
  std::vector<Preference> preferences;

  std::uint32_t symbol_count() const { return size32(tokens) + size32(rules); }
  bool is_token(Symbol symbol) const { return symbol < tokens.size(); }
  IdRange<Symbol> rule_symbols() const { return {tokens.size(), symbol_count()}; }
  const Rule& rule(Symbol symbol) const { return rules[symbol - tokens.size()]; }

  /// The symbol's name as trees give it. A message shows `spelling`, which is safe on a terminal.
  const std::string& name(Symbol symbol) const {
    return is_token(symbol) ? tokens[symbol].name : rule(symbol).name;
  }
  std::string spelling(Symbol symbol) const;
  /// The symbols with blanks between them.
  std::string spelling(const std::vector<Symbol>& symbols) const;
};

}  // namespace readback::grammar

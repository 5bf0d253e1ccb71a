// The extended grammar: names resolved, bindings applied, every rule reachable and productive.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <span>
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
  bool is_yaccs = false;
};

struct Token {
  std::string name;
  text::Span span;
  std::optional<std::string> literal;
  Level level;
  Level prefix_level;  ///< where the token starts a handle
  /// If not empty, the tokens that an occurrence of this one stands for: the disjoint pieces of a
  /// class of characters, or a name and the soft keywords that can be one.
  std::vector<Symbol> members = {};
  bool external = false;  ///< left to the user's scanner; the built-in one takes its name for it
};

/// One way for the scanner to match. Of two matches of one length, the earlier lexeme wins.
struct Lexeme {
  Symbol token;  ///< none for text that is skipped
  Pattern pattern;
  std::optional<Condition> condition = {};
  bool joins = false;
  bool is_fallback = false;  ///< it is no fault if others take all that it matches
};

/// What `%prec`, or yacc's rule of the last token, says of one alternative.
struct PrecedenceMark {
  std::string name;            ///< the spelling of the token that gives the level, if any
  std::optional<Level> level;  ///< none where the handle's own tokens decide
  text::Span span = {};
};

/// The letters of a right part are symbols, and an expression is unrolled. A position has several
/// letters where its token has members.
struct Rule {
  std::string name;
  text::Span span;
  regular::Expression expression;
  std::optional<StateDiagram> diagram;
  bool flat = false;  ///< its right part may be ambiguous, and its children have no structure

  std::vector<Symbol> written = {};  ///< for each position, the symbol that the author wrote
  /// Empty, or for each position the precedence that `%prec` gives its alternative, if it does; and
  /// last that of the empty alternative.
  std::vector<std::optional<Level>> fixed_levels = {};

  /// Without a scanner: the literals that stand in the right part as their characters.
  std::vector<Name> spelled_literals = {};
  bool is_imported = false;  ///< see Definition
  bool is_derived = false;   ///< see Definition
  bool is_yaccs = false;
  std::vector<PrecedenceMark> marks = {};  ///< empty, or one for each alternative

  /// Also sets `fixed_levels`.
  void set_marks(std::vector<PrecedenceMark> given);
  /// The parts of the outermost choice, or else the whole right part.
  std::span<const regular::Expression> alternatives() const;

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

/// A symbol that `%pick` names.
struct Pick {
  Symbol symbol;
  text::Span span;
};

/// `token` may be left out where one of `before` comes next.
struct Omission {
  Symbol token;
  BitSet before;
  text::Span span;
};

/// The tokens that the scanner makes up from the layout of the text. Each may be none.
struct Layout {
  Symbol newline;
  Symbol indent;
  Symbol dedent;
  BitSet openers;  ///< between brackets, lines and indentation do not count
  BitSet closers;
  Symbol inserted;  ///< at a line end that follows one of `triggers`
  BitSet triggers;
  Symbol end_marker;
};

/// What becomes of the conflicts that no directive settles.
enum class Settling : std::uint8_t {
  none,
  lalr_first,  ///< they stay; but precedence acts on the LALR(1) parser, if that leaves none
  like_yacc,   ///< in the LALR(1) parser the shift wins, or else the earlier rule
  like_ielr,   ///< the same, but only where the canonical LR(1) parser has the conflict
};

struct Grammar {
  std::vector<Token> tokens;
  std::vector<Rule> rules;
  Symbol start;
  std::vector<Lexeme> lexemes;
  std::vector<PrecedenceLevel> levels;
  std::vector<Preference> preferences;
  std::vector<std::string> start_names;  ///< all rules that the author names as start rules
  Layout layout;
  std::optional<Omission> omission;
  bool reads_bytes = false;
  bool is_scannerless = false;
  Settling settling = Settling::none;

  // For GLR.
  bool allows_conflicts = false;
  std::vector<Pick> picks;  ///< a reading with an earlier one of these wins
  /// The rules in which the earlier alternative is meant to win, and where that is said.
  std::map<Symbol, text::Span> first_wins;

  bool settles_like_yacc() const { return settling >= Settling::like_yacc; }
  /// The token that the parser makes up at the end of the input as often as it needs one, if any.
  Symbol omitted_at_end() const {
    return omission && omission->before.contains(kEndOfInput) ? omission->token : Symbol();
  }

  std::uint32_t symbol_count() const { return size32(tokens) + size32(rules); }
  bool is_token(Symbol symbol) const { return symbol < tokens.size(); }
  IdRange<Symbol> rule_symbols() const { return {tokens.size(), symbol_count()}; }
  const Rule& rule(Symbol symbol) const { return rules[symbol - tokens.size()]; }

  /// The symbols that an occurrence of this one stands for; mostly just itself.
  std::vector<Symbol> members(Symbol symbol) const {
    return is_token(symbol) && !tokens[symbol].members.empty() ? tokens[symbol].members
                                                               : std::vector{symbol};
  }

  /// The same as a set.
  regular::RangeSet letters(Symbol symbol) const;

  /// The symbol's name as trees give it. A message shows `spelling`, which is safe on a terminal.
  const std::string& name(Symbol symbol) const {
    return is_token(symbol) ? tokens[symbol].name : rule(symbol).name;
  }
  std::string spelling(Symbol symbol) const;
  /// The symbols with blanks between them.
  std::string spelling(const std::vector<Symbol>& symbols) const;
};

}  // namespace readback::grammar

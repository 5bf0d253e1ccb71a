// A grammar as its files say it, before any name is looked up. Every notation's reader adds to one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "regular/automaton.hpp"
#include "regular/expression.hpp"
#include "text/source.hpp"

namespace readback::grammar {

struct Name {
  std::string text;
  text::Span span;
};

/// A stretch of a token's opener or closer.
struct Piece {
  regular::Expression characters;
  std::uint32_t group = 0;  ///< the group that an opener's piece captures or a closer's repeats
  bool repeats = false;
};

/// How a token looks: `pieces`, and if it has a closer, everything up to and including that.
struct Pattern {
  std::vector<Piece> pieces;
  std::vector<Piece> closer;
  bool nested = false;
  text::Span span;

  bool is_delimited() const { return !closer.empty(); }
  /// The pieces one after another.
  regular::Expression opening() const;
  static Pattern of(regular::Expression characters);
};

/// What a leaf of a right part, or an argument of a directive, says.
struct Term {
  enum class Kind : std::uint8_t {
    name,
    literal,     ///< `text` is what stands between the quotes
    characters,  ///< a class or pattern in place; `text` is how it was written
  };

  Kind kind = Kind::name;
  std::string text;
  text::Span span;
  regular::Expression characters;
  bool ignores_case = false;
  bool keyword_if_undefined =
      false;  ///< a bare word, which is a literal unless something defines it
};

/// A right part that is given as an automaton. Each position is a move.
struct StateDiagram {
  regular::Automaton automaton;
  std::vector<Name> states;
  std::vector<text::Span> positions;
};

/// An action that does not come last in an alternative of a yacc rule.
struct MidRuleAction {
  std::uint32_t alternative;
  std::uint32_t place;  ///< the number of symbols before it
  text::Span span;
  bool is_rule = false;  ///< it is to be an empty rule, as in Bison, rather than to be skipped
};

/// The letters of a right part index Document::terms.
struct Definition {
  enum class Role : std::uint8_t {
    syntax,
    lexical,  ///< a token where a syntax rule uses it, and else a part of other tokens
    /// Lexical if it is regular and not the start rule. A notation without a token layer says this
    /// of the rules that look like tokens.
    lexical_if_regular,
    prose,  ///< the right part is in words, so the name is a token that a binding has to define
  };

  Name name;
  regular::Expression expression;
  std::optional<StateDiagram> diagram;
  Role role = Role::syntax;
  /// For a yacc rule, whose right part is a choice of sequences: for each alternative the token, if
  /// any, whose precedence it has. Empty where the handle's own tokens decide.
  std::vector<std::optional<Term>> precedence_of_alternatives = {};
  bool unmarked_alternatives_decide = false;  ///< by their own tokens, rather than having none
  bool replaces = false;                      ///< an earlier rule of its name
  bool is_imported = false;                   ///< so a new right part for it takes `%replace`
  bool only_extends = false;                  ///< it has ABNF's `=/`, and no `=`
  bool is_derived = false;  ///< an exclusion has rewritten it, or made it as a copy
  std::vector<MidRuleAction> actions = {};

  bool is_yaccs() const {
    return !precedence_of_alternatives.empty() && !unmarked_alternatives_decide;
  }
};

/// What `%prec` names to give an alternative no precedence, unless a token of this name has one.
inline constexpr std::string_view kNoPrecedence = "none";

/// The token that yacc's rules for errors use.
inline constexpr std::string_view kErrorToken = "error";

/// What must, or must not, come right after a token.
struct Condition {
  regular::Expression characters;
  bool wanted;
};

/// `%token`, `%skip` or `%join`. Without a pattern, the subject is a rule. A skipped pattern has no
/// subject.
struct TokenDeclaration {
  std::optional<Term> subject;
  std::optional<Pattern> pattern;
  bool skipped = false;
  std::optional<Condition> condition = {};
  bool joins = false;       ///< skipped text whose line ends do not count
  bool is_further = false;  ///< a further pattern for the token before
};

enum class Fixity : std::uint8_t {
  left,
  right,
  nonassoc,
  prefix,
  unstated,  ///< yacc's `%precedence`: a tie stays a conflict
};

struct PrecedenceLine {
  Fixity fixity;
  std::vector<Term> tokens;
  text::Span span;
  bool is_yaccs = false;
};

/// `%longest winner` if there is no loser, else `%prefer winner over loser`.
struct PreferenceLine {
  Name winner;
  std::optional<Name> loser;
  std::vector<Term> before;
  text::Span span;
};

/// A token and some others: `%soft OTHERS as TOKEN`, `%insert TOKEN after OTHERS`,
/// `%omit TOKEN before OTHERS`. With no others, the last means the end of the input.
struct TokenRelation {
  Term token;
  std::vector<Term> others;
  text::Span span;
};

/// `%indentation NEWLINE INDENT DEDENT outside BRACKETS`.
struct IndentationLine {
  std::vector<Term> tokens;
  std::vector<Term> brackets;  ///< openers and closers by turns
};

/// `%exclude CHARACTERS from PART in RULE`.
struct Exclusion {
  regular::Expression characters;
  Name part;
  Name rule;
};

struct ConflictCounts {
  std::uint32_t shift_reduce = 0;
  std::uint32_t reduce_reduce = 0;
  bool operator==(const ConflictCounts&) const = default;
};

/// yacc's `%expect` and `%expect-rr`.
struct ExpectedConflicts {
  ConflictCounts counts;
  text::Span span;
};

/// A directive in Readback's notation, as it was written.
struct Directive {
  std::string keyword;
  std::vector<Term> arguments;  ///< the rules and tokens that it names
  text::Span span;
};

struct Document {
  std::string file;  ///< the one that the user named
  std::vector<Term> terms;
  std::vector<Definition> definitions;
  std::vector<Definition> labellings;  ///< `%label`
  std::vector<Name> starts;
  std::vector<TokenDeclaration> tokens;
  std::optional<text::Span> skips_nothing;
  bool all_ignore_case = false;
  std::vector<Term> case_exceptions;  ///< the literals for which the opposite holds
  std::vector<PrecedenceLine> precedence;
  std::vector<PreferenceLine> preferences;
  std::vector<Name> flat_rules;
  std::vector<Name> syntax_rules;  ///< whatever their notation takes them for
  std::vector<Exclusion> exclusions;
  std::vector<TokenRelation> soft_keywords;
  std::optional<TokenRelation> insertion;
  std::optional<TokenRelation> omission;
  std::optional<IndentationLine> indentation;
  std::optional<Term> end_marker;
  bool reads_bytes = false;
  bool allows_conflicts = false;  ///< `%glr`
  std::vector<Term> picks;        ///< `%pick`
  std::vector<Name> first_wins;   ///< `%first`
  std::vector<Directive> directives;

  /// Words such as `empty` that may mean the empty string. In a right part, that or a name has
  /// their span.
  std::vector<Name> empty_words;
  /// The user named a printed grammar, not a binding: names that it does not define are tokens.
  bool is_bare_report = false;
  /// The rules speak of characters, as in ABNF: a literal is its characters one by one, classes may
  /// overlap, and nothing is skipped unless a binding says so.
  bool is_scannerless = false;
  /// Tokens that a report declares and leaves to a scanner, as yacc's `%token` does.
  std::vector<Name> external_tokens;
  std::optional<ExpectedConflicts> expected_conflicts;
  bool expects_in_lalr = true;     ///< unless Bison's `lr.type` names another parser
  std::optional<Term> token_zero;  ///< yacc's name for the end of the input
  /// Once the binding is applied: the rules in prose that it does not define.
  std::vector<Name> in_prose;

  /// Adds a term, and returns the leaf that stands for it.
  regular::Expression mention(Term term);
  const Term& term_of(const regular::Expression& leaf) const { return terms[leaf.letter()]; }
  /// The terms of a right part, one for each position.
  std::vector<const Term*> terms_of(const Definition& definition) const;
  /// The tokens that `%indentation` and `%end` define.
  std::vector<const Term*> layout_tokens() const;
  /// Whether any right part has this name.
  bool mentions(std::string_view name) const;
  /// Whether `%omit` makes this name stand for the end of the input.
  bool omits_at_end(std::string_view name) const;
  /// Whether a literal of a syntax rule matches in any case, by its notation or by `%ignorecase`.
  bool ignores_case(const Term& literal) const;
};

/// A literal's name: its text in quotes.
std::string quote(std::string_view literal);

/// The term as messages show it.
std::string spelling(const Term& term);

}  // namespace readback::grammar

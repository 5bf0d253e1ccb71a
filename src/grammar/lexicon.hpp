// The tokens of a document, and the lexemes that match them.
#pragma once

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "grammar/grammar.hpp"
#include "grammar/outline.hpp"

namespace readback::grammar {

struct Lexicon {
  std::vector<Token> tokens;
  std::vector<Lexeme> lexemes;
  std::map<std::pair<Term::Kind, std::string>, Symbol> symbols;
  /// What would be tokens, if a start rule reached the rules that use them.
  std::set<std::pair<Term::Kind, std::string>> dormant;
  /// Without a scanner of words: for literals and classes, expressions over the tokens of
  /// characters.
  std::map<const Term*, regular::Expression> spelled_out;

  /// The token that a term stands for, if any.
  Symbol find(const Term& term) const;
  /// The same for a directive's argument, which must be a token or a dormant one. Throws
  /// text::Failure.
  Symbol require(const Term& term) const;
  /// All that the terms stand for, with their members.
  BitSet require(const std::vector<Term>& terms) const;
  bool is_dormant(const Term& term) const;
  std::string why_not_found(const Term& term) const;
};

/// Tokens are numbered as the syntax rules in use first mention them. Throws text::Failure.
Lexicon lexicon(const Document& document, const Outline& outline);

}  // namespace readback::grammar

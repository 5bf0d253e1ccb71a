#include "grammar/document.hpp"

#include <algorithm>

#include "text/words.hpp"

namespace readback::grammar {

regular::Expression Pattern::opening() const {
  std::vector<regular::Expression> parts;
  for (const Piece& piece : pieces) parts.push_back(piece.characters);
  return regular::sequence(std::move(parts), span);
}

Pattern Pattern::of(regular::Expression characters) {
  Pattern pattern;
  pattern.span = characters.span;
  pattern.pieces.push_back({std::move(characters)});
  return pattern;
}

regular::Expression Document::mention(Term term) {
  terms.push_back(std::move(term));
  return regular::leaf(regular::RangeSet(size32(terms) - 1), terms.back().span);
}

std::vector<const Term*> Document::terms_of(const Definition& definition) const {
  std::vector<const Term*> found;
  if (definition.diagram) {
    for (const auto& letters : definition.diagram->automaton.letters) {
      found.push_back(&terms[letters.least()]);
    }
  } else {
    for (const auto* leaf : regular::leaves(definition.expression))
      found.push_back(&term_of(*leaf));
  }
  return found;
}

std::vector<const Term*> Document::layout_tokens() const {
  std::vector<const Term*> found;
  if (indentation) {
    for (const Term& term : indentation->tokens) found.push_back(&term);
  }
  if (end_marker) found.push_back(&*end_marker);
  return found;
}

bool Document::mentions(std::string_view name) const {
  return std::ranges::any_of(
      terms, [&](const Term& term) { return term.kind == Term::Kind::name && term.text == name; });
}

bool Document::omits_at_end(std::string_view name) const {
  return omission && omission->others.empty() && omission->token.kind == Term::Kind::name &&
         omission->token.text == name;
}

bool Document::ignores_case(const Term& literal) const {
  const bool is_listed = std::ranges::count(case_exceptions, literal.text, &Term::text) > 0;
  return all_ignore_case ? !is_listed : is_listed || literal.ignores_case;
}

std::string quote(std::string_view literal) {
  const char mark = literal.find('"') == std::string_view::npos ? '"' : '\'';
  return std::string(1, mark).append(literal).append(1, mark);
}

std::string spelling(const Term& term) {
  return text::visible(term.kind == Term::Kind::literal ? quote(term.text) : term.text);
}

}  // namespace readback::grammar

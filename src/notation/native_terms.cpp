#include "notation/native_terms.hpp"

#include <algorithm>

#include "notation/pattern.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation::native {
namespace {

PatternFlags flags_of(const peg::Node& regex) {
  const std::string_view letters = regex[1].text();
  if (letters.find_first_not_of("is") != std::string_view::npos) {
    text::fail(regex[1].span, "syntax", "a pattern's flags are i and s");
  }
  return {contains(letters, 'i'), contains(letters, 's')};
}

}  // namespace

grammar::Name name_of(const peg::Node& node) { return {text::composed(node.text()), node.span}; }

std::string unquoted(const peg::Node& literal) {
  if (literal.text().size() == 2) {
    text::fail(literal.span, "syntax", "a literal cannot be empty; an alternative can");
  }
  return std::string(literal.text().substr(1, literal.text().size() - 2));
}

regular::Expression characters_of(const peg::Node& node) {
  return node.is<native_syntax::regex>() ? read_pattern(node[0].span, flags_of(node))
                                         : regular::word(unquoted(node), false, node.span);
}

grammar::Term term_of(const peg::Node& node) {
  using Kind = grammar::Term::Kind;
  if (node.is<native_syntax::literal>()) return {Kind::literal, unquoted(node), node.span, {}};
  if (node.is<native_syntax::regex>()) {
    return {Kind::characters, std::string(node.text()), node.span, characters_of(node)};
  }
  return {Kind::name, text::composed(node.text()), node.span, {}};
}

grammar::Pattern pattern_of(const peg::Node& pattern) {
  using Pieces = std::vector<grammar::Piece>;
  const bool nested = pattern.find<native_syntax::nesting>() != nullptr;
  const peg::Node& opener = pattern[nested ? 1 : 0];
  const peg::Node& closer = *pattern.children.back();
  grammar::Pattern result{{}, {}, nested, peg::tight_span(pattern)};
  if (&closer != &opener) {
    result.closer = closer.is<native_syntax::regex>()
                        ? read_closer(closer[0].span, flags_of(closer))
                        : Pieces{{characters_of(closer)}};
  }
  result.pieces = opener.is<native_syntax::regex>()
                      ? read_opener(opener[0].span, flags_of(opener), result.closer)
                      : Pieces{{characters_of(opener)}};
  for (const grammar::Piece& piece : result.closer) {
    if (piece.repeats && flags_of(closer).ignore_case) {
      text::fail(piece.characters.span, "syntax",
                 "a back-reference matches exactly, so its pattern cannot ignore case");
    }
    if (piece.repeats &&
        std::ranges::count(result.pieces, piece.group, &grammar::Piece::group) == 0) {
      text::fail(piece.characters.span, "syntax",
                 "the opener has no such group, outside all other groups, choices and repetitions");
    }
  }
  return result;
}

}  // namespace readback::notation::native

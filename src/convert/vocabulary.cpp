#include "convert/vocabulary.hpp"

#include <algorithm>
#include <cctype>

#include "notation/names.hpp"
#include "notation/native_patterns.hpp"
#include "notation/quotes.hpp"
#include "notation/readers.hpp"
#include "notation/right_part.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::convert {
namespace {

using notation::Notation;

/// The name's ASCII letters and digits. Between its words stands `joint`, or if that is empty the
/// next word gets a capital.
std::string rejoined(const std::string& name, std::string_view joint) {
  std::string out;
  bool is_apart = false;
  for (const char c : name) {
    const auto byte = static_cast<unsigned char>(c);
    if (std::isalnum(byte) == 0) {
      is_apart = !out.empty();
      continue;
    }
    if (is_apart) out += joint;
    out += is_apart && joint.empty() ? static_cast<char>(std::toupper(byte)) : c;
    is_apart = false;
  }
  return out.empty() || std::isdigit(static_cast<unsigned char>(out[0])) != 0 ? "n" + out : out;
}

bool is_reserved(Notation target, const grammar::Document& document, const std::string& name) {
  if (target == Notation::yacc) {
    static const std::vector<std::string> kBisonsOwn{"YYACCEPT", "YYEMPTY", "YYEOF", "YYUNDEF",
                                                     "YYerror"};
    const bool is_yaccs =
        std::ranges::count(document.external_tokens, name, &grammar::Name::text) > 0;
    return name == grammar::kErrorToken ? !is_yaccs : contains(kBisonsOwn, name);
  }
  const bool is_rule = std::ranges::any_of(document.definitions, [&](const auto& definition) {
    return definition.name.text == name && definition.role != grammar::Definition::Role::prose;
  });
  return !is_rule &&
         (notation::says_empty(name) || (target == Notation::abnf && notation::is_core_rule(name)));
}

bool can_quote(Notation target, std::string_view literal) {
  if (!notation::is_quotable(literal) || text::visible(literal) != literal) return false;
  if (target == Notation::yacc) return true;
  if (target == Notation::abnf) {
    return std::ranges::all_of(literal, [](char c) { return c >= ' ' && c <= '~'; });
  }
  const bool is_padded = literal.starts_with(' ') || literal.ends_with(' ');
  if (target == Notation::iso && is_padded && literal != " ") return false;
  return notation::quotation(grammar::quote(literal) + " ").content == literal;
}

}  // namespace

notation::Vocabulary vocabulary_of(Notation target, const grammar::Document& document) {
  const auto nearest_name = [target, &document](const std::string& name) {
    const std::string_view joint = target == Notation::abnf ? "-" : "_";
    const std::string nearest = rejoined(name, target == Notation::iso ? "" : joint);
    return is_reserved(target, document, nearest) ? nearest + "1" : nearest;
  };
  return {nearest_name, [target](std::string_view literal) { return can_quote(target, literal); },
          target == Notation::abnf, true};
}

}  // namespace readback::convert

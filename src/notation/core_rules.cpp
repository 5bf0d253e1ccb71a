// ABNF's names ignore case, also from one file to another, and RFC 5234 gives some of them a
// meaning that holds unless a file gives them another.
#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <string>

#include "notation/names.hpp"
#include "notation/readers.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

struct CoreRule {
  std::string_view name;
  std::string_view right_part;
};

/// None uses another, so a report's own `digit` or `cr` leaves the rest as they are.
constexpr std::array<CoreRule, 16> kCoreRules{{
    {"ALPHA", "%x41-5A / %x61-7A"},
    {"BIT", "%x30-31"},
    {"CHAR", "%x01-7F"},
    {"CR", "%x0D"},
    {"CRLF", "%x0D.0A"},
    {"CTL", "%x00-1F / %x7F"},
    {"DIGIT", "%x30-39"},
    {"DQUOTE", "%x22"},
    {"HEXDIG", "%x30-39 / %x41-46 / %x61-66"},
    {"HTAB", "%x09"},
    {"LF", "%x0A"},
    {"LWSP", "*([%x0D.0A] (%x20 / %x09))"},
    {"OCTET", "%x00-FF"},
    {"SP", "%x20"},
    {"VCHAR", "%x21-7E"},
    {"WSP", "%x20 / %x09"},
}};

}  // namespace

bool is_core_rule(std::string_view name) {
  return std::ranges::count(kCoreRules, name, &CoreRule::name) > 0;
}

std::string link_abnf_names(grammar::Document& document,
                            const std::vector<const text::Source*>& files) {
  std::set<std::string> defined;
  std::map<std::string, std::string> spellings;
  const auto define = [&](const std::string& name) {
    defined.insert(name);
    spellings.emplace(lower_case(name), name);
  };
  for (const auto& definition : document.definitions) define(definition.name.text);
  for (const auto& token : document.tokens) {
    if (token.subject && token.pattern) define(token.subject->text);
  }
  // In `digit = DIGIT` the author means the core rule.
  std::set<const grammar::Term*> in_namesake;
  for (const auto& definition : document.definitions) {
    for (const grammar::Term* term : document.terms_of(definition)) {
      if (term->span.text() != definition.name.text &&
          lower_case(term->text) == lower_case(definition.name.text) &&
          is_core_rule(term->span.text())) {
        in_namesake.insert(term);
      }
    }
  }
  std::set<std::string> wanted;
  for (const CoreRule& rule : kCoreRules) spellings.emplace(lower_case(rule.name), rule.name);
  for (grammar::Term& term : document.terms) {
    if (term.kind != grammar::Term::Kind::name) continue;
    if (in_namesake.contains(&term)) {
      term.text = term.span.text();
    } else if (!defined.contains(term.text) && contains(files, term.span.source)) {
      term.text = spellings.emplace(lower_case(term.text), term.text).first->second;
    }
    if (!defined.contains(term.text)) wanted.insert(term.text);
  }
  std::string text;
  for (const auto& [name, right_part] : kCoreRules) {
    if (wanted.contains(std::string(name)))
      text.append(name).append(" = ").append(right_part) += '\n';
  }
  return text;
}

}  // namespace readback::notation

// ABNF's names ignore case, also from one file to another, and RFC 5234 gives some of them a
// meaning that holds unless a file gives them another.
#include <fmt/format.h>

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
  std::array<std::string_view, 2> parts = {};  ///< the core rules by which RFC 5234 defines it
};

/// None uses another, so a report's own `digit` or `cr` leaves the rest as they are.
constexpr std::array<CoreRule, 16> kCoreRules{{
    {"ALPHA", "%x41-5A / %x61-7A"},
    {"BIT", "%x30-31"},
    {"CHAR", "%x01-7F"},
    {"CR", "%x0D"},
    {"CRLF", "%x0D.0A", {"CR", "LF"}},
    {"CTL", "%x00-1F / %x7F"},
    {"DIGIT", "%x30-39"},
    {"DQUOTE", "%x22"},
    {"HEXDIG", "%x30-39 / %x41-46 / %x61-66", {"DIGIT"}},
    {"HTAB", "%x09"},
    {"LF", "%x0A"},
    {"LWSP", "*([%x0D.0A] (%x20 / %x09))", {"WSP", "CRLF"}},
    {"OCTET", "%x00-FF"},
    {"SP", "%x20"},
    {"VCHAR", "%x21-7E"},
    {"WSP", "%x20 / %x09", {"SP", "HTAB"}},
}};

const CoreRule* core_rule_like(std::string_view name) {
  const auto found = std::ranges::find_if(
      kCoreRules, [&](const CoreRule& rule) { return lower_case(rule.name) == lower_case(name); });
  return found == kCoreRules.end() ? nullptr : &*found;
}

/// `=/` needs a rule to add to, which may be a core rule. Returns those as further alternatives.
std::string extended_core_rules(const grammar::Document& document, text::Diagnostics& diagnostics) {
  std::string text;
  for (const grammar::Definition& definition : document.definitions) {
    if (!definition.only_extends) continue;
    const auto& [name, span] = definition.name;
    if (const CoreRule* const rule = core_rule_like(name)) {
      text += fmt::format("{} =/ {}\n", name, rule->right_part);
    } else {
      diagnostics.push_back(text::warning(
          span, "guess", "no earlier rule defines " + name + ", so =/ is read as its definition"));
    }
  }
  return text;
}

/// Tells where a file's own rule hides a core rule that is spelled as such, or is not used by one.
void tell_of_clashes(const grammar::Document& document, const std::set<std::string>& wanted,
                     const std::vector<const text::Source*>& files,
                     text::Diagnostics& diagnostics) {
  const auto extends = [&](const std::string& name) {
    return std::ranges::any_of(document.definitions, [&](const grammar::Definition& definition) {
      return definition.only_extends && definition.name.text == name;
    });
  };
  std::set<std::string> told;
  for (const grammar::Term& term : document.terms) {
    const std::string_view printed = term.span.text();
    if (term.kind != grammar::Term::Kind::name || !contains(files, term.span.source) ||
        printed == term.text || !is_core_rule(printed) || extends(term.text) ||
        !told.insert(term.text).second) {
      continue;
    }
    diagnostics.push_back(text::warning(
        term.span, "guess",
        fmt::format("names ignore case, so this is the grammar's own {}, and not the core rule",
                    term.text)));
  }
  for (const grammar::Definition& definition : document.definitions) {
    for (const CoreRule& rule : kCoreRules) {
      if (!wanted.contains(std::string(rule.name)) || !contains(rule.parts, definition.name.text))
        continue;
      diagnostics.push_back(
          text::warning(definition.name.span, "guess",
                        fmt::format("the core rule {} does not change with this rule", rule.name)));
    }
  }
}

}  // namespace

bool is_core_rule(std::string_view name) {
  return std::ranges::count(kCoreRules, name, &CoreRule::name) > 0;
}

std::string link_abnf_names(grammar::Document& document,
                            const std::vector<const text::Source*>& files,
                            text::Diagnostics& diagnostics) {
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
  for (const auto& [name, right_part, parts] : kCoreRules) {
    if (wanted.contains(std::string(name)))
      text.append(name).append(" = ").append(right_part) += '\n';
  }
  tell_of_clashes(document, wanted, files, diagnostics);
  return text + extended_core_rules(document, diagnostics);
}

}  // namespace readback::notation

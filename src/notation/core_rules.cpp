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
  std::string_view by_parts = {};              ///< and how it does
};

/// A report's own `digit` or `cr` leaves the rest as they are, so a core rule uses another only if
/// `=/` has added to that.
constexpr std::array<CoreRule, 16> kCoreRules{{
    {"ALPHA", "%x41-5A / %x61-7A"},
    {"BIT", "%x30-31"},
    {"CHAR", "%x01-7F"},
    {"CR", "%x0D"},
    {"CRLF", "%x0D.0A", {"CR", "LF"}, "CR LF"},
    {"CTL", "%x00-1F / %x7F"},
    {"DIGIT", "%x30-39"},
    {"DQUOTE", "%x22"},
    {"HEXDIG", "%x30-39 / %x41-46 / %x61-66", {"DIGIT"}, "DIGIT / %x41-46 / %x61-66"},
    {"HTAB", "%x09"},
    {"LF", "%x0A"},
    {"LWSP", "*([%x0D.0A] (%x20 / %x09))", {"WSP", "CRLF"}, "*([CRLF] WSP)"},
    {"OCTET", "%x00-FF"},
    {"SP", "%x20"},
    {"VCHAR", "%x21-7E"},
    {"WSP", "%x20 / %x09", {"SP", "HTAB"}, "SP / HTAB"},
}};

const CoreRule* core_rule_like(std::string_view name) {
  const auto found = std::ranges::find_if(
      kCoreRules, [&](const CoreRule& rule) { return lower_case(rule.name) == lower_case(name); });
  return found == kCoreRules.end() ? nullptr : &*found;
}

/// Writes core rules in ABNF, for a document whose `=/` may have added to some.
class CoreWriter {
 public:
  CoreWriter(const grammar::Document& document, const std::set<std::string>& defined)
      : defined_(defined) {
    for (const grammar::Definition& definition : document.definitions) {
      const CoreRule* const rule = core_rule_like(definition.name.text);
      if (rule != nullptr && definition.only_extends) extended_[rule] = definition.name.text;
    }
    for (const auto& [rule, name] : extended_) written_.emplace(rule, "");
    for (const auto& [rule, name] : extended_) written_[rule] = name + " =/ " + right_part(*rule);
  }

  void add(const CoreRule& rule) {
    if (!written_.emplace(&rule, "").second) return;
    written_[&rule] = fmt::format("{} = {}", rule.name, right_part(rule));
  }

  std::string text() const {
    std::string all;
    for (const auto& entry : written_) all += entry.second + '\n';
    return all;
  }

 private:
  bool has_grown(std::string_view name) const {
    const CoreRule* const rule = core_rule_like(name);
    if (rule == nullptr) return false;
    return extended_.contains(rule) ||
           (!defined_.contains(std::string(name)) &&
            std::ranges::any_of(rule->parts, [&](auto part) { return has_grown(part); }));
  }

  std::string right_part(const CoreRule& rule) {
    if (std::ranges::none_of(rule.parts, [&](auto part) { return has_grown(part); })) {
      return std::string(rule.right_part);
    }
    std::string text(rule.by_parts);
    for (const std::string_view name : rule.parts) {
      const CoreRule* const part = core_rule_like(name);
      if (part == nullptr) continue;
      const std::size_t at = text.find(name);
      if (extended_.contains(part)) {
        text.replace(at, name.size(), extended_.at(part));
      } else if (has_grown(name)) {
        add(*part);
      } else {
        text.replace(at, name.size(), fmt::format("({})", part->right_part));
      }
    }
    return text;
  }

  const std::set<std::string>& defined_;
  std::map<const CoreRule*, std::string> extended_;  // with the document's spellings
  std::map<const CoreRule*, std::string> written_;
};

/// `=/` needs a rule to add to, which may be a core rule.
void tell_of_lone_extensions(const grammar::Document& document, text::Diagnostics& diagnostics) {
  for (const grammar::Definition& definition : document.definitions) {
    const auto& [name, span] = definition.name;
    if (!definition.only_extends || core_rule_like(name) != nullptr) continue;
    diagnostics.push_back(text::warning(
        span, "guess", "no earlier rule defines " + name + ", so =/ is read as its definition"));
  }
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
    if (definition.only_extends) continue;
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
      if (!definition.only_extends && term->span.text() != definition.name.text &&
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
  CoreWriter writer(document, defined);
  for (const CoreRule& rule : kCoreRules) {
    if (wanted.contains(std::string(rule.name))) writer.add(rule);
  }
  tell_of_clashes(document, wanted, files, diagnostics);
  tell_of_lone_extensions(document, diagnostics);
  return writer.text();
}

}  // namespace readback::notation

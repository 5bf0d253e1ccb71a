#include "report/rulebook.hpp"

#include "grammar/binding.hpp"

namespace readback::report {
namespace {

/// Not so a part of a rule that only starts and ends with literals.
bool is_quoted(std::string_view name) {
  return name.size() >= 2 && (name.front() == '"' || name.front() == '\'') &&
         name.find(name.front(), 1) == name.size() - 1;
}

/// A box does the job of the quotes, except where it would hide blanks.
std::string_view literal_text(std::string_view name) {
  const std::string_view inside = name.substr(1, name.size() - 2);
  return inside.empty() || inside.front() == ' ' || inside.back() == ' ' ? name : inside;
}

}  // namespace

std::string name_of(const grammar::Term& term) {
  return term.kind == grammar::Term::Kind::literal ? grammar::quote(term.text) : term.text;
}

Rulebook::Rulebook(const library::Analysis& analysis) : grammar_(*analysis.grammar) {
  text::Diagnostics told_already;
  document_ = grammar::apply_binding(*analysis.document, told_already);
  outline_ = grammar::outline(document_, grammar_.name(grammar_.start), told_already);
  for (const RuleIndex rule : rules()) {
    for (const grammar::Term* term : document_.terms_of((*this)[rule])) {
      if (term->kind == grammar::Term::Kind::literal) literals_.insert(name_of(*term));
      std::vector<RuleIndex>& mentions = users_[name_of(*term)];
      if (mentions.empty() || mentions.back() != rule) mentions.push_back(rule);
    }
  }
  const auto list = [&](const std::string& name) {
    if (find(name) == kNone && listed_.insert(name).second) tokens_.push_back(name);
  };
  for (const grammar::TokenDeclaration& declared : document_.tokens) {
    if (declared.subject) list(name_of(*declared.subject));
  }
  for (const grammar::Token& token : grammar_.tokens) {
    if (users_.contains(token.name)) list(token.name);
  }
}

RuleIndex Rulebook::find(std::string_view name) const {
  const auto found = outline_.definitions.find(name);
  return found == outline_.definitions.end() ? kNone : found->second;
}

const std::vector<RuleIndex>& Rulebook::users(std::string_view name) const {
  static const std::vector<RuleIndex> nobody;
  const auto found = users_.find(name);
  return found == users_.end() ? nobody : found->second;
}

Label Rulebook::label(std::string_view name) const {
  if (const RuleIndex rule = find(name); rule != kNone) {
    return {std::string(name), is_lexical(rule) ? "token" : "rule", anchor("rule", name)};
  }
  const std::string target = listed_.contains(name) ? anchor("token", name) : "";
  if (is_quoted(name) || literals_.contains(name))
    return {std::string(literal_text(name)), "literal", target};
  return {std::string(name), target.empty() ? "plain" : "token", target};
}

Label Rulebook::label(const grammar::Term& term) const {
  Label result = label(name_of(term));
  if (term.kind == grammar::Term::Kind::characters) result.style = "characters";
  return result;
}

Label Rulebook::label(Symbol symbol) const {
  if (symbol == kEndOfInput) return {"end of input", "plain", ""};
  Label result = label(grammar_.name(symbol));
  if (result.style == "plain") result.style = "characters";
  return result;
}

}  // namespace readback::report

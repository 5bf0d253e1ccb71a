#include "grammar/binding.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "grammar/empty_words.hpp"
#include "grammar/exclusions.hpp"
#include "grammar/idle_directives.hpp"
#include "grammar/labelling.hpp"
#include "grammar/yacc_rules.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

Definition& definition_named(Document& document, const Name& name) {
  std::vector<std::string> names;
  for (Definition& definition : document.definitions) {
    if (definition.replaces) continue;
    if (definition.name.text == name.text) return definition;
    names.push_back(definition.name.text);
  }
  text::fail(name.span, "undefined",
             "there is no rule " + name.text + text::did_you_mean(name.text, names));
}

/// A replacement takes the place, and the role, of the rule that it replaces.
void replace_rules(Document& document) {
  for (const Definition& replacement : document.definitions) {
    if (!replacement.replaces) continue;
    Definition& replaced = definition_named(document, replacement.name);
    const Definition::Role role = replaced.role;
    replaced = replacement;
    replaced.replaces = false;
    if (role != Definition::Role::prose) replaced.role = role;
  }
  std::erase_if(document.definitions, [](const Definition& each) { return each.replaces; });
}

/// The names that rules, patterns and the layout directives define.
std::set<std::string> defined_names(const Document& document) {
  std::set<std::string> names;
  for (const Definition& definition : document.definitions) {
    if (definition.role != Definition::Role::prose) names.insert(definition.name.text);
  }
  for (const TokenDeclaration& token : document.tokens) {
    if (token.pattern && token.subject && token.subject->kind == Term::Kind::name)
      names.insert(token.subject->text);
  }
  for (const Term* term : document.layout_tokens()) names.insert(term->text);
  return names;
}

void keep_as_syntax(Document& document, const Name& name, text::Diagnostics& diagnostics) {
  const Definition::Role role =
      std::exchange(definition_named(document, name).role, Definition::Role::syntax);
  if (role == Definition::Role::syntax) {
    diagnostics.push_back(no_effect(name.span, name.text + " is not taken for a token"));
  } else if (role == Definition::Role::prose) {
    diagnostics.push_back(text::warning(
        name.span, "guess",
        name.text +
            " is given in prose, so as syntax it is empty; %replace gives it a right part"));
  }
}

}  // namespace

Document apply_binding(Document document, text::Diagnostics& diagnostics) {
  replace_rules(document);
  std::set<std::string> known = defined_names(document);
  for (const Name& name : document.external_tokens) known.insert(name.text);
  settle_empty_words(document, known, diagnostics);
  for (const Definition& restated : std::exchange(document.labellings, {})) {
    put_in_labels(document, restated, definition_named(document, restated.name));
  }
  for (const Name& name : document.syntax_rules) keep_as_syntax(document, name, diagnostics);
  for (const Exclusion& exclusion : document.exclusions) definition_named(document, exclusion.rule);
  complete_yacc_rules(document, diagnostics);

  std::set<std::string> defined = defined_names(document);
  std::erase_if(document.external_tokens,
                [&](const Name& name) { return !defined.insert(name.text).second; });
  complete_token_zero(document, diagnostics);
  for (const Definition& definition : document.definitions) {
    if (definition.role != Definition::Role::prose || defined.contains(definition.name.text))
      continue;
    document.in_prose.push_back(definition.name);
  }
  std::erase_if(document.definitions,
                [](auto& each) { return each.role == Definition::Role::prose; });

  std::vector<std::string> guessed;
  text::Span first_guess;
  for (const Definition& definition : document.definitions) {
    for (const Term* used : document.terms_of(definition)) {
      Term& term = document.terms[static_cast<std::size_t>(used - document.terms.data())];
      if (term.kind != Term::Kind::name || defined.contains(term.text)) continue;
      const bool in_prose = std::ranges::count(document.in_prose, term.text, &Name::text) > 0;
      if (term.keyword_if_undefined && !in_prose) {
        term.kind = Term::Kind::literal;
      } else if (document.is_bare_report) {
        defined.insert(term.text);
        document.external_tokens.push_back({term.text, term.span});
        if (guessed.empty()) first_guess = term.span;
        guessed.push_back(term.text);
      }
    }
  }
  if (!guessed.empty()) {
    diagnostics.push_back(text::warning(
        first_guess, "undefined-token",
        text::listed(guessed, "and") + (guessed.size() == 1
                                            ? " is not defined, and is taken as a token"
                                            : " are not defined, and are taken as tokens"),
        {text::note("`readback init` drafts a binding that says how they look")}));
  }
  exclude_in_syntax(document, diagnostics);
  return document;
}

}  // namespace readback::grammar

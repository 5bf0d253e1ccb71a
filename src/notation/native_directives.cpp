// The directives of our own notation.
#include <fmt/format.h>

#include <map>
#include <utility>

#include "grammar/idle_directives.hpp"
#include "notation/native_terms.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation::native {
namespace {

using grammar::Fixity;
using grammar::Term;

/// One directive, and where it goes.
struct Line {
  const peg::Node& node;
  const Reading& reading;
  std::vector<grammar::Name>& starts;

  grammar::Document& document() const { return reading.document; }
  const peg::Node& argument(std::size_t index) const { return node[index + 1]; }

  /// The directive up to the end of its last argument.
  text::Span span() const {
    const peg::Node* last = &node;
    while (!last->children.empty()) last = last->children.back().get();
    return text::cover(node.span, last->span);
  }

  /// The names and literals among the children of `parent`.
  static std::vector<Term> terms_in(const peg::Node* parent) {
    std::vector<Term> terms;
    if (parent == nullptr) return terms;
    for (const auto& child : parent->children) {
      if (child->is<native_syntax::name>() || child->is<native_syntax::literal>()) {
        terms.push_back(term_of(*child));
      }
    }
    return terms;
  }
  std::vector<Term> terms() const { return terms_in(&node); }

  grammar::Directive as_written() const {
    grammar::Directive directive{std::string(node[0].text()), {}, span()};
    if (const peg::Node* rule = node.find<native_syntax::rule>()) {
      directive.arguments.push_back(term_of((*rule)[0]));
    } else if (directive.keyword != "%import" && directive.keyword != "%exclude") {
      directive.arguments = terms();
      append(directive.arguments, terms_in(node.find<native_syntax::before>()));
      append(directive.arguments, terms_in(node.find<native_syntax::outside>()));
    }
    return directive;
  }

  void add_names(std::vector<grammar::Name>& names) const {
    for (const Term& term : terms()) names.push_back({term.text, term.span});
  }

  template <class T>
  void set_once(std::optional<T>& slot, T value) const {
    if (slot)
      text::fail(span(), "directive",
                 fmt::format("a grammar can have only one {}", node[0].text()));
    slot = std::move(value);
  }

  grammar::TokenRelation relation(bool token_comes_last) const {
    std::vector<Term> others = terms();
    const auto token = token_comes_last ? others.end() - 1 : others.begin();
    grammar::TokenRelation result{*token, {}, span()};
    others.erase(token);
    result.others = std::move(others);
    return result;
  }
};

void declare_tokens(const Line& line) {
  std::optional<grammar::Condition> condition;
  if (const peg::Node* node = line.node.find<native_syntax::condition>()) {
    condition = {characters_of(*node->children.back()), node->children.size() == 1};
  }
  auto& tokens = line.document().tokens;
  const std::size_t before = tokens.size();
  for (const auto& child : line.node.children) {
    if (!child->is<native_syntax::pattern>()) continue;
    tokens.push_back({term_of(line.argument(0)), pattern_of(*child), false, condition, false,
                      tokens.size() > before});
    if (condition && tokens.back().pattern->is_delimited()) {
      text::fail(line.span(), "directive", "a token with a closer cannot have a condition");
    }
  }
  if (tokens.size() > before) return;
  for (const Term& term : line.terms()) tokens.push_back({term, {}, false, condition});
}

void declare_skips(const Line& line) {
  grammar::Document& document = line.document();
  for (const auto& child : line.node.children) {
    if (child->is<native_syntax::nothing>()) document.skips_nothing = line.span();
    if (child->is<native_syntax::pattern>())
      document.tokens.push_back({{}, pattern_of(*child), true});
    if (child->is<native_syntax::name>()) document.tokens.push_back({term_of(*child), {}, true});
  }
}

void declare_case(const Line& line) {
  grammar::Document& document = line.document();
  const bool all = line.node.find<native_syntax::everything>() != nullptr;
  const bool after_list = !document.all_ignore_case && !document.case_exceptions.empty();
  if (all ? after_list : document.all_ignore_case) {
    text::fail(line.span(), "directive",
               "%ignorecase either lists literals or says all, and this grammar does both");
  }
  document.all_ignore_case = all;
  append(document.case_exceptions, line.terms());
}

void declare_preference(const Line& line) {
  grammar::PreferenceLine preference{name_of(line.argument(0)), {}, {}, line.span()};
  if (line.terms().size() > 1) preference.loser = name_of(line.argument(1));
  preference.before = Line::terms_in(line.node.find<native_syntax::before>());
  line.document().preferences.push_back(std::move(preference));
}

template <Fixity Kind>
void declare_level(const Line& line) {
  line.document().precedence.push_back({Kind, line.terms(), line.span()});
}

template <std::vector<grammar::Name> grammar::Document::*List>
void declare_names(const Line& line) {
  line.add_names(line.document().*List);
}

template <bool grammar::Document::*Flag>
void declare_flag(const Line& line) {
  line.document().*Flag = true;
}

void declare_indentation(const Line& line) {
  const std::vector<Term> brackets = Line::terms_in(line.node.find<native_syntax::outside>());
  if (brackets.size() % 2 != 0)
    text::fail(brackets.back().span, "directive", "this bracket has no closer");
  line.set_once(line.document().indentation, {line.terms(), brackets});
}

void declare_expectation(const Line& line) {
  const auto count = [&](std::size_t index) {
    if (index + 1 >= line.node.children.size()) return 0U;
    return static_cast<std::uint32_t>(std::stoul(std::string(line.argument(index).text())));
  };
  line.document().expected_conflicts = {{count(0), count(1)}, line.span()};
}

void declare_replacement(const Line& line) {
  grammar::Definition definition = definition_of(line.argument(0), line.document());
  definition.replaces = true;
  line.document().definitions.push_back(std::move(definition));
}

void declare_labels(const Line& line) {
  const grammar::Definition& restated =
      line.document().labellings.emplace_back(definition_of(line.argument(0), line.document()));
  const auto has_label = [](const regular::Expression& part) { return !part.label.empty(); };
  if (regular::find_part(restated.expression, has_label) == nullptr) {
    line.reading.diagnostics.push_back(
        grammar::no_effect(restated.name.span, "it gives no part a label"));
  }
}

const std::map<std::string, void (*)(const Line&), std::less<>>& directives() {
  using grammar::Document;
  static const std::map<std::string, void (*)(const Line&), std::less<>> table{
      {"%import",
       [](const Line& l) {
         l.reading.import({unquoted(l.argument(0)), l.argument(0).span});
       }},
      {"%start", [](const Line& l) { l.add_names(l.starts); }},
      {"%token", declare_tokens},
      {"%skip", declare_skips},
      {"%join",
       [](const Line& l) {
         l.document().tokens.push_back({{}, pattern_of(l.argument(0)), true, {}, true});
       }},
      {"%ignorecase", declare_case},
      {"%left", declare_level<Fixity::left>},
      {"%right", declare_level<Fixity::right>},
      {"%nonassoc", declare_level<Fixity::nonassoc>},
      {"%prefix", declare_level<Fixity::prefix>},
      {"%precedence", declare_level<Fixity::unstated>},
      {"%expect", declare_expectation},
      {"%longest", declare_preference},
      {"%prefer", declare_preference},
      {"%flat", declare_names<&Document::flat_rules>},
      {"%syntax", declare_names<&Document::syntax_rules>},
      {"%external", declare_names<&Document::external_tokens>},
      {"%pick", [](const Line& l) { append(l.document().picks, l.terms()); }},
      {"%first", declare_names<&Document::first_wins>},
      {"%glr", declare_flag<&Document::allows_conflicts>},
      {"%bytes", declare_flag<&Document::reads_bytes>},
      {"%scannerless", declare_flag<&Document::is_scannerless>},
      {"%exclude",
       [](const Line& l) {
         l.document().exclusions.push_back(
             {characters_of(l.argument(0)), name_of(l.argument(1)), name_of(l.argument(2))});
       }},
      {"%soft", [](const Line& l) { l.document().soft_keywords.push_back(l.relation(true)); }},
      {"%insert", [](const Line& l) { l.set_once(l.document().insertion, l.relation(false)); }},
      {"%omit", [](const Line& l) { l.set_once(l.document().omission, l.relation(false)); }},
      {"%indentation", declare_indentation},
      {"%end", [](const Line& l) { l.set_once(l.document().end_marker, l.terms().front()); }},
      {"%label", declare_labels},
      {"%replace", declare_replacement}};
  return table;
}

}  // namespace

void add_directive(const peg::Node& directive, const Reading& reading,
                   std::vector<grammar::Name>& starts) {
  const Line line{directive, reading, starts};
  directives().find(directive[0].text())->second(line);
  reading.document.directives.push_back(line.as_written());
}

void reject_directive(const peg::Node& opening) {
  std::vector<std::string> known;
  for (const auto& entry : directives()) known.push_back(entry.first);
  text::fail(opening.span, "syntax",
             fmt::format("{} is no directive{}", opening.text(),
                         text::did_you_mean(opening.text(), known)));
}

}  // namespace readback::notation::native

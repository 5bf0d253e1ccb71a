// Reads a report in any printed notation but yacc's: marks, then layout, then right parts, and last
// the conventions that tell keywords and tokens from rules.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "notation/bare_terminals.hpp"
#include "notation/conventions.hpp"
#include "notation/detect.hpp"
#include "notation/layout.hpp"
#include "notation/omissions.hpp"
#include "notation/readers.hpp"
#include "notation/right_part.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

/// Makes one name of words in a row, unless they are so many rules' names with no comma between.
std::vector<Mark> with_words_joined(Marks body, const Names& names) {
  using Kind = Mark::Kind;
  std::vector<Mark> joined;
  while (!body.empty()) {
    std::size_t length = 1;
    while (body.front().is(Kind::name) && length < body.size() &&
           body[length].is(Kind::name, Kind::number)) {
      ++length;
    }
    const Marks words = body.first(length);
    body = body.subspan(length);
    if (!names.is_defined(span_of(words).text()) &&
        std::ranges::all_of(words,
                            [&](const Mark& word) { return names.is_defined(word.text()); })) {
      append(joined, words);
    } else {
      joined.push_back(words.front());
      joined.back().span = span_of(words);
    }
  }
  return joined;
}

class PrintedReader {
 public:
  PrintedReader(const Reading& reading, const Dialect& dialect)
      : document_(reading.document),
        dialect_(dialect),
        has_annex_(reading.has_annex),
        remarks_(reading),
        context_{dialect_, document_, remarks_, Names(dialect.is(Notation::abnf))},
        layout_(lay_out(scan(reading.source, dialect), dialect)),
        first_definition_(document_.definitions.size()),
        first_term_(document_.terms.size()) {}

  void read() {
    report_layout();
    learn_habits();
    for (const Production& production : layout_.productions) {
      if (is_legible(production)) remarks_.attempt([&] { add(production); });
    }
    for (const auto& [name, span] : context_.inline_prose) {
      document_.definitions.push_back({{name, span}, regular::sequence({}, span), {}, Role::prose});
    }
    if (has_annex_) {
      auto& all = document_.definitions;
      all.erase(
          std::remove_if(all.begin() + static_cast<std::ptrdiff_t>(first_definition_), all.end(),
                         [](const auto& each) { return each.role == Role::prose; }),
          all.end());
    } else if (dialect_.is(Notation::abnf)) {
      document_.is_scannerless = true;
    } else if (!dialect_.is(Notation::pgen) && !remarks_.has_errors()) {
      const Report report{document_, std::span(document_.definitions).subspan(first_definition_),
                          std::span(document_.terms).subspan(first_term_), dialect_, remarks_};
      if (!context_.has_angle_names) find_keywords(report);
      find_tokens(report, layout_.asides);
    }
    remarks_.deliver();
  }

 private:
  using Expression = regular::Expression;
  using Kind = Mark::Kind;
  using Role = grammar::Definition::Role;

  void report_layout() {
    tell_omissions(layout_, dialect_, remarks_);
    for (const std::vector<Mark>& line : layout_.debris) {
      const auto unclosed = std::ranges::find(line, Kind::unclosed, &Mark::kind);
      if (unclosed != line.end()) {
        complain(*unclosed);
      } else if (line.size() > 1 && line[0].starts_line &&
                 line[0].is(Kind::name, Kind::angle_name)) {
        remarks_.error(
            line[1].span,
            expectation(fmt::format("\"{}\" after the rule's name", dialect_.sign), line[1]));
      } else {
        remarks_.error(line[0].span, expectation("a rule", line[0]));
      }
    }
  }

  void learn_habits() {
    std::vector<Production>& productions = layout_.productions;
    for (const Production& production : productions) {
      context_.names.define(production.name.text());
      context_.has_angle_names = context_.has_angle_names || production.name.is(Kind::angle_name);
    }
    context_.postfix_makes_group = dialect_.is(Notation::bnf);
    if (dialect_.has_bare_terminals) tell_terminals_from_notation(productions, remarks_);
    context_.has_commas = dialect_.is(Notation::iso) && separates_by_commas(productions);
    for (Production& production : productions) {
      std::vector<Mark>& body = production.body;
      if (context_.has_commas) body = with_words_joined(body, context_.names);
      for (std::size_t i = 0; i < body.size(); ++i) {
        if (body[i].is(Kind::angle_name)) context_.names.spell(body[i].text());
        if (body[i].is(Kind::number) && dialect_.is(Notation::bnf)) body[i].kind = Kind::terminal;
        if (i == 0 || body[i - 1].text() != "}") continue;
        context_.braces_group |= body[i].is(Kind::ellipsis);
        context_.postfix_makes_group |= body[i].is(Kind::postfix) && body[i].text() != "?";
      }
    }
  }

  void complain(const Mark& mark) {
    text::Span span = mark.span;
    if (mark.is(Kind::unclosed)) span.end = span.begin + 2;
    remarks_.error(span, complaint(mark));
  }

  bool is_legible(const Production& production) {
    bool legible = true;
    for (const Mark& mark : production.body) {
      if (mark.is(Kind::unclosed) || (mark.is(Kind::stray) && !production.is_prose)) {
        complain(mark);
        legible = false;
      }
    }
    return legible;
  }

  /// The comment or phrase that stands for the whole right part, if one does.
  std::optional<text::Span> prose_of(const Production& production) const {
    const std::vector<Mark>& body = production.body;
    if (body.empty()) {
      const text::Span comment = production.sign.comment_after();
      if (comment.source == nullptr) return {};
      const text::Span gap{comment.source, production.sign.span.end, comment.begin};
      const bool is_inside = production.terminator || !contains(gap.text(), '\n');
      return is_inside ? std::optional(comment) : std::nullopt;
    }
    const bool is_special = body.size() == 1 && body[0].is(Kind::prose) &&
                            !names_rule(body[0].text(), context_) &&
                            (!says_empty(body[0].text()) || says_empty(production.name.text()));
    return production.is_prose || is_special ? std::optional(span_of(body)) : std::nullopt;
  }

  void add(const Production& production) {
    const std::string& name = context_.names.spell(production.name.text());
    grammar::Definition definition{{name, production.name.span}, {}, {}};
    const text::Span end =
        production.body.empty() ? production.sign.span : production.body.back().span;
    if (const auto prose = prose_of(production)) {
      definition.expression.span = *prose;
      if (says_empty(name) && !says_empty(prose->text())) {
        remarks_.guess(*prose,
                       "this prose is read as the empty string, as the rule's name suggests");
      } else if (!says_empty(prose->text())) {
        definition.role = Role::prose;
        if (production.body.size() != 1) {
          remarks_.assume(*prose, "this right part is read as prose, for a binding to define");
        }
      }
    } else {
      definition.expression = read_right_part(production.body, production.sign.span, context_);
      if (production.body.empty() && !production.terminator && !says_empty(name)) {
        remarks_.guess(production.sign.span, "nothing follows, so the rule is read as empty");
      }
      if (production.doubtful_line) {
        remarks_.guess(*production.doubtful_line,
                       "this line is not indented, but is read as part of the rule above");
      }
    }
    if (!production.terminator && dialect_.is(Notation::wirth, Notation::iso)) {
      remarks_.guess({end.source, end.end, end.end},
                     "this rule has no terminator, and is taken to end here");
    }
    merge(production, std::move(definition));
  }

  /// Further definitions of a name are further alternatives, unless they only repeat one.
  void merge(const Production& production, grammar::Definition definition) {
    std::string wording = definition.name.text;
    for (const Mark& mark : production.body) wording.append(" ").append(mark.text());
    const bool extends = production.sign.is(Kind::extends);
    if (!wordings_.insert(std::move(wording)).second) {
      return remarks_.guess(definition.name.span, "this repeats an earlier rule, and is skipped");
    }

    std::vector<grammar::Definition>& all = document_.definitions;
    definition.only_extends = extends && dialect_.is(Notation::abnf);
    const auto [entry, is_new] = places_.emplace(definition.name.text, all.size());
    if (is_new && extends) entry->second = place_in_earlier_files(definition.name.text);
    if (entry->second == all.size()) return all.push_back(std::move(definition));

    grammar::Definition& earlier = all[entry->second];
    if (earlier.role == Role::prose || definition.role == Role::prose) {
      text::fail(definition.name.span, "redefinition",
                 definition.name.text + " is defined twice, and once in prose",
                 {text::note(earlier.name.span, "it is also defined here")});
    }
    if (!extends && !std::exchange(earlier.only_extends, false)) {
      remarks_.guess(definition.name.span,
                     "this name is defined already, so the rule is read as further alternatives");
    }
    const text::Span span = earlier.expression.span;
    std::vector<Expression> parts = alternatives_of(std::move(earlier.expression));
    append(parts, alternatives_of(std::move(definition.expression)));
    auto& marks = earlier.precedence_of_alternatives;
    if (!marks.empty()) marks.resize(parts.size());
    earlier.expression = regular::choice(std::move(parts), span);
  }

  /// One RFC may extend a rule of another.
  std::size_t place_in_earlier_files(const std::string& name) const {
    for (std::size_t i = 0; i < first_definition_; ++i) {
      const grammar::Definition& definition = document_.definitions[i];
      if (!definition.diagram && lower_case(definition.name.text) == lower_case(name)) return i;
    }
    return document_.definitions.size();
  }

  static std::vector<Expression> alternatives_of(Expression expression) {
    if (expression.kind == Expression::Kind::choice) return std::move(expression.parts);
    return {std::move(expression)};
  }

  grammar::Document& document_;
  Dialect dialect_;
  bool has_annex_;
  Remarks remarks_;
  ReportContext context_;
  Layout layout_;
  std::size_t first_definition_;
  std::size_t first_term_;
  std::map<std::string, std::size_t> places_;  // in the document's definitions
  std::set<std::string> wordings_;
};

}  // namespace

void read_printed(const Reading& reading, Notation notation) {
  PrintedReader(reading, dialect_of(reading.source, notation)).read();
}

}  // namespace readback::notation

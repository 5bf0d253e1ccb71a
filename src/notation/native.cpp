// Readback's own notation: Wirth's EBNF with directives.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "notation/native_syntax.hpp"
#include "notation/pattern.hpp"
#include "notation/readers.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

class NativeReader {
 public:
  explicit NativeReader(const Reading& reading) : reading_(reading), document_(reading.document) {}

  void read() {
    const auto root = peg::read<native_syntax::whole>(reading_.source.all());
    for (const auto& node : root->children) {
      if (node->is<native_syntax::rule>()) {
        add_rule(*node);
      } else {
        add_directive(*node);
      }
    }
    if (!starts_.empty()) document_.starts = starts_;  // overrides those of imported files
  }

 private:
  using Expression = regular::Expression;
  using Node = peg::Node;
  using Term = grammar::Term;

  static grammar::Name name_of(const Node& node) { return {std::string(node.text()), node.span}; }

  static std::string unquoted(const Node& literal) {
    if (literal.text().size() == 2) {
      text::fail(literal.span, "syntax", "a literal cannot be empty; an alternative can");
    }
    return std::string(literal.text().substr(1, literal.text().size() - 2));
  }

  static PatternFlags flags_of(const Node& regex) {
    const std::string_view letters = regex[1].text();
    if (letters.find_first_not_of("is") != std::string_view::npos) {
      text::fail(regex[1].span, "syntax", "a pattern's flags are i and s");
    }
    return {contains(letters, 'i'), contains(letters, 's')};
  }

  static Term term_of(const Node& node) {
    if (node.is<native_syntax::literal>()) {
      return {Term::Kind::literal, unquoted(node), node.span, {}};
    }
    Term term{Term::Kind::name, std::string(node.text()), node.span, {}};
    if (node.is<native_syntax::regex>()) {
      term.kind = Term::Kind::characters;
      term.characters = read_pattern(node[0].span, flags_of(node));
    }
    return term;
  }

  static std::vector<Term> terms_of(const Node& node) {
    std::vector<Term> terms;
    for (const auto& child : node.children) {
      if (!child->is<native_syntax::everything>()) terms.push_back(term_of(*child));
    }
    return terms;
  }

  /// A directive up to the end of its last argument.
  static text::Span extent(const Node& node) {
    const Node* last = node.children.back().get();
    if (last->is<native_syntax::before>() || last->is<native_syntax::pattern>()) {
      last = last->children.back().get();
    }
    return text::cover(node.span, last->span);
  }

  void add_rule(const Node& node) {
    grammar::Definition definition{name_of(node[0]), {}, {}};
    if (node[1].is<native_syntax::automaton>()) {
      definition.diagram = diagram(node[1], node[0].span);
    } else {
      definition.expression = expression(node[1]);
    }
    document_.definitions.push_back(std::move(definition));
  }

  Expression expression(const Node& node) {
    namespace syntax = native_syntax;
    if (node.is<syntax::alternatives>() || node.is<syntax::items>()) {
      auto parts =
          peg::convert_children(node, [&](const Node& child) { return expression(child); });
      const text::Span span = written(node);
      return node.is<syntax::items>() ? regular::sequence(std::move(parts), span)
                                      : regular::choice(std::move(parts), span);
    }
    if (node.is<syntax::item>()) return item(node);
    if (node.is<syntax::group>()) return expression(node[0]);
    if (node.is<syntax::option>()) return regular::option(expression(node[0]), node.span);
    if (node.is<syntax::repetition>()) {
      return regular::repeat(expression(node[0]), 0, regular::kUnbounded, node.span);
    }
    return document_.mention(term_of(node));
  }

  /// The span of alternatives or items, without the blanks and comments after them.
  static text::Span written(const Node& node) {
    if (node.children.empty() || node.is<native_syntax::item>()) return peg::tight_span(node);
    return text::cover(node.span, written(*node.children.back()));
  }

  Expression item(const Node& node) {
    const Node* const label = node.find<native_syntax::label>();
    const std::size_t primary = label == nullptr ? 0 : 1;
    Expression result = expression(node[primary]);
    for (std::size_t i = primary + 1; i < node.children.size(); ++i) {
      result = peg::with_postfix(std::move(result), text::cover(node[primary].span, node[i].span),
                                 node[i].text().front());
    }
    if (label != nullptr) result.label = label->text();
    return result;
  }

  grammar::StateDiagram diagram(const Node& node, text::Span rule) {
    namespace syntax = native_syntax;
    grammar::StateDiagram result;
    std::map<std::string_view, regular::State> numbers;
    const auto state = [&](const Node& name) {
      const auto [entry, is_new] = numbers.emplace(name.text(), size32(numbers));
      if (is_new) result.states.push_back(name_of(name));
      return entry->second;
    };
    const Node* const start = node.find<syntax::start_state>();
    if (start == nullptr || node.find<syntax::final_states>() == nullptr) {
      text::fail(rule, "syntax", "an automaton needs `start STATE;` and `final STATE...;`");
    }
    state((*start)[0]);
    regular::Automaton& automaton = result.automaton;
    for (const auto& clause : node.children) {
      if (clause->is<syntax::final_states>()) {
        for (const auto& name : clause->children) automaton.finals.push_back(state(*name));
      } else if (clause->is<syntax::move>()) {
        const bool reads = clause->children.size() == 3;
        const regular::State from = state((*clause)[0]);
        automaton.moves.push_back(
            {from, reads ? size32(automaton.letters) : kNone, state(*clause->children.back())});
        if (!reads) continue;
        automaton.letters.push_back(document_.mention(term_of((*clause)[1])).letters);
        result.positions.push_back((*clause)[1].span);
      } else if (clause.get() != start) {
        text::fail((*clause)[0].span, "syntax", "an automaton has only one start state");
      }
    }
    sort_unique(automaton.finals);
    automaton.state_count = size32(result.states);
    return result;
  }

  static grammar::Pattern pattern(const Node& node) {
    const bool nested = node.find<native_syntax::nesting>() != nullptr;
    const Node& opener = node[nested ? 1 : 0];
    const Node& closer = *node.children.back();
    grammar::Pattern result{{}, {}, nested, peg::tight_span(node)};
    const auto literal = [](const Node& quoted) -> std::vector<grammar::Piece> {
      return {{regular::word(unquoted(quoted), false, quoted.span)}};
    };
    if (&closer != &opener) {
      result.closer = closer.is<native_syntax::regex>()
                          ? read_closer(closer[0].span, flags_of(closer))
                          : literal(closer);
    }
    result.pieces = opener.is<native_syntax::regex>()
                        ? read_opener(opener[0].span, flags_of(opener), result.closer)
                        : literal(opener);
    for (const grammar::Piece& piece : result.closer) {
      if (piece.repeats &&
          std::ranges::count(result.pieces, piece.group, &grammar::Piece::group) == 0) {
        text::fail(
            piece.characters.span, "syntax",
            "the opener has no such group, outside all other groups, choices and repetitions");
      }
    }
    return result;
  }

  void add_tokens(const Node& node, bool skipped) {
    if (!skipped && node.find<native_syntax::pattern>() != nullptr) {
      document_.tokens.push_back({term_of(node[0]), pattern(node[1]), false});
      return;
    }
    for (const auto& child : node.children) {
      if (child->is<native_syntax::nothing>()) {
        document_.skips_nothing = extent(node);
      } else if (child->is<native_syntax::pattern>()) {
        document_.tokens.push_back({{}, pattern(*child), skipped});
      } else {
        document_.tokens.push_back({term_of(*child), {}, skipped});
      }
    }
  }

  void add_case_line(const Node& node) {
    const bool all = node.find<native_syntax::everything>() != nullptr;
    const bool after_list = !document_.all_ignore_case && !document_.case_exceptions.empty();
    if (all ? after_list : document_.all_ignore_case) {
      text::fail(extent(node), "directive",
                 "%ignorecase either lists literals or says all, and this grammar does both");
    }
    document_.all_ignore_case = all;
    append(document_.case_exceptions, terms_of(node));
  }

  void add_preference(const Node& node) {
    grammar::PreferenceLine line{name_of(node[0]), {}, {}, extent(node)};
    if (node.is<native_syntax::prefer_line>()) line.loser = name_of(node[1]);
    if (const Node* before = node.find<native_syntax::before>()) line.before = terms_of(*before);
    document_.preferences.push_back(std::move(line));
  }

  void add_level(grammar::Fixity fixity, const Node& node) {
    document_.precedence.push_back({fixity, terms_of(node), extent(node)});
  }

  static void add_names(const Node& node, std::vector<grammar::Name>& names) {
    for (const auto& child : node.children) names.push_back(name_of(*child));
  }

  void add_directive(const Node& node) {
    namespace syntax = native_syntax;
    using grammar::Fixity;
    if (node.is<syntax::import_line>()) return reading_.import({unquoted(node[0]), node[0].span});
    if (node.is<syntax::start_line>()) return add_names(node, starts_);
    if (node.is<syntax::token_line>()) return add_tokens(node, false);
    if (node.is<syntax::skip_line>()) return add_tokens(node, true);
    if (node.is<syntax::case_line>()) return add_case_line(node);
    if (node.is<syntax::left_line>()) return add_level(Fixity::left, node);
    if (node.is<syntax::right_line>()) return add_level(Fixity::right, node);
    if (node.is<syntax::nonassoc_line>()) return add_level(Fixity::nonassoc, node);
    if (node.is<syntax::prefix_line>()) return add_level(Fixity::prefix, node);
    if (node.is<syntax::flat_line>()) return add_names(node, document_.flat_rules);
    if (!node.is<syntax::unknown_line>()) return add_preference(node);

    const std::vector<std::string> known{"%import",  "%start",  "%token",    "%skip",
                                         "%left",    "%right",  "%nonassoc", "%prefix",
                                         "%longest", "%prefer", "%flat",     "%ignorecase"};
    text::fail(
        node.span, "syntax",
        fmt::format("{} is no directive{}", node.text(), text::did_you_mean(node.text(), known)));
  }

  const Reading& reading_;
  grammar::Document& document_;
  std::vector<grammar::Name> starts_;
};

}  // namespace

void read_native(const Reading& reading) { NativeReader(reading).read(); }

}  // namespace readback::notation

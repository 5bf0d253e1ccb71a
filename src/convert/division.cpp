#include "convert/division.hpp"

#include <algorithm>
#include <cctype>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "convert/fresh_names.hpp"
#include "convert/vocabulary.hpp"
#include "grammar/outline.hpp"
#include "grammar/token_rules.hpp"
#include "notation/native_patterns.hpp"
#include "regular/elimination.hpp"
#include "regular/unicode.hpp"
#include "support/sorted.hpp"

namespace readback::convert {
namespace {

class Divider {
 public:
  Divider(const grammar::Document& given, notation::Notation target)
      : target_(target),
        vocabulary_(vocabulary_of(target, given)),
        document_(notation::in_native_terms(given, vocabulary_)),
        fresh_(document_) {}

  Division run() && {
    text::Diagnostics known;
    const grammar::Outline outline = grammar::outline(document_, {}, known);
    if (document_.starts.empty()) document_.starts = {document_.definitions[outline.start].name};
    std::vector<Definition> lexical;
    const std::vector<Definition> definitions = std::exchange(document_.definitions, {});
    for (const std::uint32_t index : indices(definitions)) {
      if (outline.lexical[index]) {
        lexical.push_back(definitions[index]);
      } else {
        text::blame(definitions[index].name.span, [&] { add_syntax(definitions[index]); });
      }
    }
    if (target_ == Notation::yacc) {
      append(document_.definitions, lexical);
    } else {
      append(lexical, rules_for_patterns());
      for (const Definition& rule : lexical) text::blame(rule.name.span, [&] { add_token(rule); });
    }
    if (states_case()) {
      document_.all_ignore_case = false;
      document_.case_exceptions.clear();
    }
    std::vector<std::string> left_open = names_left_open();
    return {std::move(document_), std::move(rules_), std::move(left_open)};
  }

 private:
  using Definition = grammar::Definition;
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Notation = notation::Notation;
  using Term = grammar::Term;

  /// Whether the rules themselves say which letters may have either case.
  bool states_case() const { return target_ == Notation::abnf || document_.is_scannerless; }

  void add_syntax(Definition rule) {
    if (rule.diagram) {
      rule.expression = with_single_terms(regular::to_expression(rule.diagram->automaton));
      rule.diagram.reset();
      if (std::ranges::count(document_.flat_rules, rule.name.text, &grammar::Name::text) == 0) {
        document_.flat_rules.push_back(rule.name);
      }
    }
    rule.expression = printable(rule.expression, false);
    if (rule.unmarked_alternatives_decide && target_ != Notation::yacc) {
      document_.definitions.push_back(rule);
      document_.definitions.back().replaces = true;
    } else if (has_labels(rule.expression) && keeps_its_form(rule.expression)) {
      document_.labellings.push_back({rule.name, rule.expression, {}});
    }
    rules_.push_back(std::move(rule));
  }

  static bool has_labels(const Expression& right_part) {
    return regular::find_part(right_part, [](auto& part) { return !part.label.empty(); }) !=
           nullptr;
  }

  /// Whether the printed rule will have the same options and choices, which `%label` needs.
  bool keeps_its_form(const Expression& right_part) const {
    const auto is_reshaped = [](const Expression& part) {
      if (part.kind == Kind::sequence) return part.parts.empty();
      return part.kind == Kind::choice &&
             std::ranges::count(part.parts, Kind::choice, &Expression::kind) > 0;
    };
    return target_ != Notation::yacc && regular::find_part(right_part, is_reshaped) == nullptr;
  }

  void add_token(Definition rule) {
    rule.expression = printable(rule.expression, true);
    rule.role = Definition::Role::lexical;
    rules_.push_back(std::move(rule));
  }

  static Expression with_single_terms(const Expression& expression) {
    return regular::substitute(expression, [](const Expression& leaf) {
      std::vector<Expression> terms;
      for (const auto& [low, high] : leaf.letters.ranges()) {
        for (auto term = low; term <= high; ++term)
          terms.push_back(regular::leaf(regular::RangeSet(term)));
      }
      return regular::choice(std::move(terms));
    });
  }

  /// Each named token whose patterns are regular becomes a rule, and keeps its rank.
  std::vector<Definition> rules_for_patterns() {
    std::vector<Definition> rules;
    const std::vector<grammar::TokenDeclaration> tokens = std::exchange(document_.tokens, {});
    for (auto first = tokens.begin(), last = first; first != tokens.end(); first = last) {
      last = std::find_if(first + 1, tokens.end(), [](auto& token) { return !token.is_further; });
      const bool is_regular = std::all_of(first, last, [](const auto& token) {
        return token.pattern && !token.pattern->is_delimited();
      });
      if (!is_regular || !first->subject || first->subject->kind != Term::Kind::name) {
        document_.tokens.insert(document_.tokens.end(), first, last);
        continue;
      }
      std::vector<Expression> patterns;
      for (auto token = first; token != last; ++token) {
        patterns.push_back(
            document_.mention({Term::Kind::characters, "", {}, token->pattern->opening()}));
      }
      rules.push_back(
          {{first->subject->text, first->subject->span}, regular::choice(patterns), {}});
      document_.tokens.push_back(*first);
      document_.tokens.back().pattern.reset();
    }
    return rules;
  }

  Expression printable(Expression expression, bool lexical) {
    if (expression.is_leaf()) {
      Expression printed = printable(Term(document_.term_of(expression)), lexical);
      printed.label = expression.label;
      return printed;
    }
    if (expression.kind == Kind::choice && expression.parts.empty()) {
      return printable(Term{Term::Kind::characters, "", {}, regular::leaf({})}, lexical);
    }
    for (Expression& part : expression.parts) part = printable(std::move(part), lexical);
    return expression;
  }

  Expression printable(Term term, bool lexical) {
    if (term.kind == Term::Kind::characters) {
      return lexical || document_.is_scannerless ? spelled(term.characters) : token_for(term);
    }
    if (term.kind == Term::Kind::literal && !lexical && states_case()) {
      term.ignores_case = document_.ignores_case(term);
      if (term.ignores_case && document_.is_scannerless) {
        return spelled(grammar::characters_of_literal(document_, term.text, true, term.span));
      }
    }
    return document_.mention(std::move(term));
  }

  /// A pattern that stands in a right part ranks after all other tokens.
  Expression token_for(const Term& pattern) {
    const auto [entry, is_new] = made_up_.try_emplace(pattern.text);
    if (is_new) {
      entry->second = {Term::Kind::name, fresh_("token"), pattern.span, {}};
      document_.tokens.push_back({entry->second, grammar::Pattern::of(pattern.characters)});
    }
    return document_.mention(entry->second);
  }

  /// An expression over characters, as one over terms.
  Expression spelled(Expression characters) {
    const auto& parts = characters.parts;
    if (characters.is_leaf() || characters.kind == Kind::sequence) return in_words(characters);
    if (characters.kind == Kind::choice && parts.empty()) return one_of({});
    if (characters.kind == Kind::difference) {
      return spelled(regular::to_expression(
          regular::subtract(regular::unrolled(parts[0]), regular::unrolled(parts[1]))));
    }
    for (Expression& part : characters.parts) part = spelled(std::move(part));
    return regular::is_counted(characters) ? regular::spelled_out(characters) : characters;
  }

  /// Characters in a row make one literal, as far as they can.
  Expression in_words(const Expression& row) {
    std::vector<Expression> items;
    Term word{Term::Kind::literal, "", {}, {}};
    bool has_letters = false;
    const auto end_word = [&] {
      if (!word.text.empty()) items.push_back(document_.mention(word));
      word.text.clear();
      word.ignores_case = has_letters = false;
    };
    for (const Expression& part : row.is_leaf() ? std::span(&row, 1) : std::span(row.parts)) {
      const char c = part.is_leaf() ? character_for(part.letters) : '\0';
      if (c == '\0') {
        end_word();
        items.push_back(part.is_leaf() ? one_of(part.letters) : spelled(part));
        continue;
      }
      const bool is_letter = std::isalpha(static_cast<unsigned char>(c)) != 0;
      const bool folds = !part.letters.is_single();
      if (!vocabulary_.can_quote(word.text + c) ||
          (is_letter && has_letters && folds != word.ignores_case)) {
        end_word();
      }
      word.text += c;
      word.ignores_case = word.ignores_case || folds;
      has_letters = has_letters || is_letter;
    }
    end_word();
    return regular::sequence(std::move(items));
  }

  /// The character that a literal would have for these, or 0.
  char character_for(const regular::RangeSet& letters) const {
    if (letters.empty() || letters.least() < ' ' || letters.greatest() > '~') return '\0';
    const regular::RangeSet last(letters.greatest());
    const bool is_pair = target_ == Notation::abnf && letters == regular::ignoring_case(last);
    return letters.is_single() || is_pair ? static_cast<char>(letters.greatest()) : '\0';
  }

  Expression one_of(regular::RangeSet letters) {
    letters = letters & regular::all_characters();
    if (letters.empty()) return rule_in_annex(letters);
    std::vector<Expression> parts;
    if (target_ == Notation::w3c || target_ == Notation::abnf) {
      constexpr std::size_t kRangesInAClass = 6;
      const std::size_t step = target_ == Notation::abnf ? 1 : kRangesInAClass;
      const auto& ranges = letters.ranges();
      for (std::size_t at = 0; at < ranges.size(); at += step) {
        const auto some = std::span(ranges).subspan(at, std::min(step, ranges.size() - at));
        parts.push_back(document_.mention(
            class_term(regular::RangeSet(std::vector(some.begin(), some.end())))));
      }
      return regular::choice(std::move(parts));
    }
    if (letters.least() < ' ' || letters.greatest() > '~') return rule_in_annex(letters);
    for (char c = ' '; c <= '~'; ++c) {
      if (!letters.contains(static_cast<regular::Letter>(c))) continue;
      parts.push_back(document_.mention({Term::Kind::literal, std::string(1, c), {}, {}}));
    }
    return regular::choice(std::move(parts));
  }

  static Term class_term(const regular::RangeSet& letters) {
    const Expression leaf = regular::leaf(letters);
    return {Term::Kind::characters, notation::write_pattern(leaf), {}, leaf};
  }

  Expression rule_in_annex(const regular::RangeSet& letters) {
    const Term term = class_term(letters);
    const auto [entry, is_new] = classes_.try_emplace(term.text);
    if (is_new) {
      entry->second = {Term::Kind::name, fresh_("character"), {}, {}};
      document_.definitions.push_back({{entry->second.text, {}}, document_.mention(term), {}});
    }
    return document_.mention(entry->second);
  }

  std::vector<std::string> names_left_open() const {
    std::set<std::string> seen;
    for (const Definition& rule : rules_) seen.insert(rule.name.text);
    std::vector<std::string> names;
    for (const Definition& rule : rules_) {
      for (const Term* term : document_.terms_of(rule)) {
        if (term->kind == Term::Kind::name && seen.insert(term->text).second) {
          names.push_back(term->text);
        }
      }
    }
    return names;
  }

  Notation target_;
  notation::Vocabulary vocabulary_;
  grammar::Document document_;
  FreshNames fresh_;
  std::vector<Definition> rules_;
  std::map<std::string, Term> made_up_;  // the tokens for patterns
  std::map<std::string, Term> classes_;  // the rules for them
};

}  // namespace

Division divide(const grammar::Document& document, notation::Notation target) {
  return Divider(document, target).run();
}

}  // namespace readback::convert

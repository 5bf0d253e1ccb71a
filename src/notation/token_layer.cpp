// The first of these signs that a report gives decides which of its rules are tokens: a heading;
// white space spelled out in the rules, which means that there are none; the W3C's classes; small
// initials, as in Go; or words spelled letter by letter beside whole keywords, as in Oberon.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <map>
#include <optional>
#include <string>
#include <utility>

#include "notation/conventions.hpp"
#include "notation/names.hpp"
#include "support/graph.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

class TokenFinder {
 public:
  explicit TokenFinder(const Report& report)
      : report_(report), document_(report.document), rules_(report.definitions) {
    for (const std::uint32_t rule : indices(rules_)) places_.emplace(rules_[rule].name.text, rule);
    for (const Definition& rule : rules_) {
      std::vector<std::uint32_t>& used = uses_.emplace_back();
      for (const Term* term : document_.terms_of(rule)) {
        if (rule_of(*term) != kNone) used.push_back(rule_of(*term));
      }
    }
    const std::vector<bool> recursive = on_cycle(uses_);
    is_regular_.resize(rules_.size());
    is_alphabet_.resize(rules_.size());
    for (const auto& component : components(uses_)) {
      const std::uint32_t rule = component.front();
      if (recursive[rule] || !all_terms(rule, [&](const Term& term) { return is_regular(term); })) {
        continue;
      }
      is_regular_[rule] = true;
      is_alphabet_[rule] = lists_letters(rule);
      bottom_up_.push_back(rule);
    }
  }

  void run(const std::vector<text::Span>& headings) {
    if (rules_.empty() || follow_headings(headings)) return;
    if (!report_.dialect.is(Notation::wirth) && spells_white_space()) {
      document_.is_scannerless = true;
      report_.remarks.assume(rules_.front().name.span,
                             "the rules spell out white space, so they are read as rules over "
                             "characters, and nothing is skipped");
      return;
    }
    follow_classes();
    if (!report_.dialect.is(Notation::w3c) && !follow_initials()) follow_spelling();
  }

 private:
  using Definition = grammar::Definition;
  using Expression = regular::Expression;
  using Role = Definition::Role;
  using Term = grammar::Term;
  using Spellings = std::optional<std::vector<std::string>>;

  std::uint32_t rule_of(const Term& term) const {
    const auto found = places_.find(term.text);
    return term.kind == Term::Kind::name && found != places_.end() ? found->second : kNone;
  }

  template <class Test>
  bool all_terms(std::uint32_t rule, Test test) const {
    return std::ranges::all_of(document_.terms_of(rules_[rule]),
                               [&](const Term* term) -> bool { return test(*term); });
  }

  bool is_regular(const Term& term) const {
    return rule_of(term) == kNone ? !term.keyword_if_undefined : is_regular_[rule_of(term)];
  }

  static bool is_list(const Expression& body) {
    return body.is_leaf() || (body.kind == Expression::Kind::choice &&
                              std::ranges::all_of(body.parts, &Expression::is_leaf));
  }

  static bool names_characters(std::string_view name) {
    const std::string lower = lower_case(name);
    return lower.ends_with("letter") || lower.ends_with("digit") || lower.ends_with("char") ||
           lower.ends_with("character");
  }

  bool is_letter(const Term& term) const {
    if (rule_of(term) != kNone) return is_alphabet_[rule_of(term)];
    if (term.kind == Term::Kind::name) return names_characters(term.text);
    return term.kind == Term::Kind::characters ||
           (term.text.size() == 1 && std::isalnum(static_cast<unsigned char>(term.text[0])) != 0);
  }

  /// A choice of single characters, some of them letters or digits.
  bool lists_letters(std::uint32_t rule) const {
    if (rules_[rule].role == Role::prose) return names_characters(rules_[rule].name.text);
    return is_list(rules_[rule].expression) &&
           !all_terms(rule, [&](const Term& term) { return !is_letter(term); }) &&
           all_terms(rule, [&](const Term& term) {
             return is_letter(term) || (term.kind == Term::Kind::literal && term.text.size() == 1);
           });
  }

  void make_token(std::uint32_t rule, Role role = Role::lexical_if_regular) {
    if (rules_[rule].role == Role::syntax) rules_[rule].role = role;
  }

  /// The terminals come last, or else first and up to the next heading.
  bool follow_headings(const std::vector<text::Span>& headings) {
    if (!report_.dialect.is(Notation::w3c)) return false;
    const auto heading = std::ranges::find_if(
        headings, [](text::Span span) { return introduces_tokens(span.text()); });
    if (heading == headings.end()) return false;
    const bool comes_first = heading->begin < rules_.front().name.span.begin;
    if (comes_first && heading + 1 == headings.end()) return false;
    for (const std::uint32_t rule : indices(rules_)) {
      const std::uint32_t at = rules_[rule].name.span.begin;
      if (at > heading->begin && (!comes_first || at < heading[1].begin)) {
        make_token(rule, Role::lexical);
      }
    }
    return true;
  }

  static bool is_blank(const Term& term) {
    if (term.kind == Term::Kind::characters) {
      return (term.characters.letters - regular::RangeSet({{'\t', '\r'}, {' ', ' '}})).empty();
    }
    return term.kind == Term::Kind::literal &&
           term.text.find_first_not_of(" \t") == std::string::npos;
  }

  /// A rule for white space stands between other items; or there is a blank and no keyword.
  bool spells_white_space() const {
    std::vector<bool> is_space(rules_.size());
    for (const auto& component : components(uses_)) {
      const std::uint32_t rule = component.front();
      is_space[rule] =
          !document_.terms_of(rules_[rule]).empty() && all_terms(rule, [&](const Term& term) {
            const std::uint32_t used = rule_of(term);
            return used == kNone ? is_blank(term) : used == rule || is_space[used];
          });
    }
    for (const std::uint32_t rule : indices(rules_)) {
      if (!is_space[rule] && !is_capitals(rules_[rule].name.text) &&
          !is_list(rules_[rule].expression) &&
          std::ranges::any_of(uses_[rule], [&](auto used) -> bool { return is_space[used]; })) {
        return true;
      }
    }
    return !report_.dialect.is(Notation::w3c) && !has_keywords() &&
           std::ranges::any_of(report_.terms, is_blank);
  }

  bool has_keywords() const {
    return std::ranges::any_of(report_.terms, [](const Term& term) {
      return is_quoted_keyword(term) || (term.keyword_if_undefined && term.text.size() > 1);
    });
  }

  /// Rules that speak of single characters, and the W3C's in capitals that use only their like.
  void follow_classes() {
    const bool is_w3c = report_.dialect.is(Notation::w3c);
    for (const std::uint32_t rule : indices(rules_)) {
      const bool has_class =
          !all_terms(rule, [](const Term& term) { return term.kind != Term::Kind::characters; });
      const bool has_difference =
          regular::find_part(rules_[rule].expression, [](const Expression& part) {
            return part.kind == Expression::Kind::difference;
          }) != nullptr;
      const bool is_in_capitals =
          is_capitals(rules_[rule].name.text) && all_terms(rule, [](const Term& term) {
            return term.kind != Term::Kind::name || is_capitals(term.text);
          });
      if (is_w3c ? has_class || has_difference || is_in_capitals
                 : has_class && !is_alphabet_[rule]) {
        make_token(rule);
      }
    }
  }

  bool follow_initials() {
    const auto is_small = [&](std::uint32_t rule) {
      return std::islower(static_cast<unsigned char>(rules_[rule].name.text.front())) != 0;
    };
    std::vector<std::uint32_t> small;
    for (const std::uint32_t rule : indices(rules_)) {
      if (!is_small(rule)) continue;
      if (!is_regular_[rule] || !std::ranges::all_of(uses_[rule], is_small)) return false;
      small.push_back(rule);
    }
    if (small.size() == rules_.size() ||
        std::ranges::none_of(small, [&](auto rule) -> bool { return is_alphabet_[rule]; })) {
      return false;
    }
    report_.remarks.assume(rules_[small.front()].name.span,
                           "rules whose names start with a small letter are read as tokens");
    operators_.resize(rules_.size());
    for (const std::uint32_t rule : bottom_up_) {
      if (!is_small(rule)) continue;
      operators_[rule] = operators_of(rules_[rule].expression);
      const Spellings& operators = operators_[rule];
      if (!operators || contains(*operators, "")) {
        make_token(rule);
      } else if (!is_list(rules_[rule].expression)) {
        spell_out(rules_[rule].expression, *operators);
      }
    }
    return true;
  }

  /// The strings of `expression`, if they are a few operators. Each is a token by itself, since the
  /// syntax uses some of them alone as well.
  Spellings operators_of(const Expression& expression) const {
    constexpr std::size_t kMostOperators = 64;
    constexpr std::size_t kLongestOperator = 8;
    using Kind = Expression::Kind;
    if (expression.is_leaf()) {
      const Term& term = document_.term_of(expression);
      if (rule_of(term) != kNone) return operators_[rule_of(term)];
      if (term.kind != Term::Kind::literal || is_letter(term)) return {};
      return std::vector{term.text};
    }
    if (expression.kind == Kind::repeat || expression.kind == Kind::difference) return {};
    std::vector<std::string> all;
    if (expression.kind != Kind::choice) all.emplace_back();
    for (const Expression& part : expression.parts) {
      const Spellings more = operators_of(part);
      if (!more) return {};
      if (expression.kind == Kind::sequence) {
        all = concatenations(all, *more);
      } else {
        append(all, *more);
      }
      sort_unique(all);
      if (all.size() > kMostOperators || all.back().size() > kLongestOperator) return {};
    }
    return all;
  }

  static std::vector<std::string> concatenations(const std::vector<std::string>& heads,
                                                 const std::vector<std::string>& tails) {
    std::vector<std::string> all;
    all.reserve(heads.size() * tails.size());
    for (const std::string& head : heads) {
      for (const std::string& tail : tails) all.push_back(head + tail);
    }
    return all;
  }

  void spell_out(Expression& body, const std::vector<std::string>& operators) {
    std::vector<Expression> parts;
    parts.reserve(operators.size());
    for (const std::string& sign : operators) {
      parts.push_back(document_.mention({Term::Kind::literal, sign, body.span, {}}));
    }
    body = regular::choice(std::move(parts), body.span);
  }

  /// A regular rule that repeats letters or digits.
  void follow_spelling() {
    if (!has_keywords()) return;
    const auto repeats_letters = [&](const Expression& part) {
      return part.kind == Expression::Kind::repeat &&
             std::ranges::any_of(regular::leaves(part), [&](const Expression* leaf) {
               const Term& term = document_.term_of(*leaf);
               return term.kind == Term::Kind::name && is_letter(term);
             });
    };
    std::vector<std::string> names;
    text::Span first;
    for (const std::uint32_t rule : indices(rules_)) {
      if (!is_regular_[rule] ||
          regular::find_part(rules_[rule].expression, repeats_letters) == nullptr) {
        continue;
      }
      make_token(rule);
      if (names.empty()) first = rules_[rule].name.span;
      names.push_back(rules_[rule].name.text);
    }
    if (names.empty()) return;
    report_.remarks.assume(first, fmt::format("rules that repeat letters or digits are read as "
                                              "tokens: {}",
                                              text::listed(names, "and")));
  }

  const Report& report_;
  grammar::Document& document_;
  std::span<Definition> rules_;
  std::map<std::string, std::uint32_t> places_;
  Graph uses_;
  std::vector<bool> is_regular_;
  std::vector<bool> is_alphabet_;
  std::vector<std::uint32_t> bottom_up_;  // the regular rules, each after those that it uses
  std::vector<Spellings> operators_;
};

}  // namespace

void find_tokens(const Report& report, const std::vector<text::Span>& headings) {
  TokenFinder(report).run(headings);
}

bool introduces_tokens(std::string_view heading) {
  constexpr std::size_t kLongestHeading = 60;
  const std::string words = lower_case(heading);
  const auto says = [&](const char* word) { return words.find(word) != std::string::npos; };
  return heading.size() <= kLongestHeading &&
         ((says("terminal") && !says("nonterminal") && !says("non-terminal")) || says("token") ||
          says("lexical"));
}

}  // namespace readback::notation

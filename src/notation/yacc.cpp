// The files of yacc and Bison. Rules, tokens, precedence, expected conflicts and the places of
// mid-rule actions are kept; code and all that concerns it is skipped.
#include <algorithm>
#include <charconv>
#include <map>
#include <optional>
#include <set>
#include <utility>

#include "notation/names.hpp"
#include "notation/readers.hpp"
#include "notation/remarks.hpp"
#include "notation/yacc_marks.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

class YaccReader {
 public:
  explicit YaccReader(const Reading& reading)
      : document_(reading.document),
        remarks_(reading),
        marks_(scan_yacc(reading.source)),
        has_annex_(reading.has_annex) {}

  void read() {
    const auto divider = std::ranges::find(marks_, "%%", &Mark::text);
    rules_start_ = divider == marks_.end() ? 0 : static_cast<std::size_t>(divider - marks_.begin());
    for (const Mark& mark : marks_) {
      if (!mark.is(Kind::stray, Kind::unclosed)) continue;
      remarks_.error({mark.span.source, mark.span.begin,
                      mark.is(Kind::stray) ? mark.span.end : mark.span.begin + 1},
                     complaint(mark));
    }
    while (at_ < marks_.size()) {
      const std::size_t start = at_;
      remarks_.attempt([&] { statement(); });
      at_ = std::max(at_, start + 1);
    }
    remarks_.attempt([&] { add_to_document(); });
    remarks_.deliver();
  }

 private:
  using Kind = Mark::Kind;
  using Term = grammar::Term;

  struct Alternative {
    text::Span span;
    std::vector<Term> symbols = {};
    std::optional<Term> precedence = {};
    bool is_marked_empty = false;
    std::vector<grammar::MidRuleAction> actions = {};
    std::optional<text::Span> last_action = {};  // it is a mid-rule action if anything follows
  };

  struct YaccRule {
    grammar::Name name;
    std::vector<Alternative> alternatives = {};
  };

  bool is(Kind kind, std::size_t ahead = 0) const {
    return at_ + ahead < marks_.size() && marks_[at_ + ahead].is(kind);
  }

  bool at_head() const {
    return at_ >= rules_start_ && is(Kind::name) && is(Kind::defines, is(Kind::tag, 1) ? 2 : 1);
  }

  bool at_symbol() const { return (is(Kind::name) && !at_head()) || is(Kind::literal); }

  Term symbol() {
    const Mark& mark = marks_[at_++];
    if (mark.is(Kind::literal)) return {Term::Kind::literal, unescaped(mark), mark.span, {}};
    return {Term::Kind::name, names_.spell(mark.text()), mark.span, {}};
  }

  /// 'a' is a character, but "a" may be another name of a token.
  static bool is_string(const Term& term) {
    return term.kind == Term::Kind::literal && !term.span.text().starts_with('\'');
  }

  void statement() {
    if (at_head()) return rule();
    const Mark& mark = marks_[at_++];
    if (mark.is(Kind::directive)) return declaration(mark);
    if (mark.is(Kind::bar) && !rules_.empty()) return alternative_after(mark.span);
    if (mark.is(Kind::terminator, Kind::code)) return;
    if (at_ > rules_start_ && mark.is(Kind::name) && at_ < marks_.size()) {
      remarks_.error(marks_[at_].span, expectation("\":\" after the rule's name", marks_[at_]));
    } else {
      remarks_.error(mark.span, expectation(at_ > rules_start_ ? "a rule" : "a declaration", mark));
    }
    while (at_ < marks_.size() && !at_head() && marks_[at_].text() != "%%" &&
           !(at_ < rules_start_ && is(Kind::directive))) {
      ++at_;
    }
  }

  void declaration(const Mark& directive) {
    using grammar::Fixity;
    static const std::map<std::string_view, Fixity> fixities{{"%left", Fixity::left},
                                                             {"%right", Fixity::right},
                                                             {"%nonassoc", Fixity::nonassoc},
                                                             {"%binary", Fixity::nonassoc},
                                                             {"%precedence", Fixity::unstated}};
    std::string word(directive.text());
    std::ranges::replace(word, '_', '-');
    if (word == "%%") return;
    if (const auto fixity = fixities.find(word); fixity != fixities.end()) {
      std::vector<Term> tokens = declared_tokens(directive, false);
      levels_.push_back({fixity->second, std::move(tokens),
                         text::cover(directive.span, marks_[at_ - 1].span), true});
    } else if (word == "%token" || word == "%term") {
      declared_tokens(directive, true);
    } else if (word == "%start") {
      require(at_symbol(), directive, "the name of a rule");
      while (at_symbol()) {
        const Term start = symbol();
        starts_.push_back({start.text, start.span});
      }
    } else if (word == "%expect" || word == "%expect-rr") {
      expect(directive, word == "%expect");
    } else {
      other_declaration(directive, word);
    }
  }

  void other_declaration(const Mark& directive, const std::string& word) {
    constexpr std::string_view kKnown =
        "%code %debug %default-prec %define %defines %destructor %error-verbose %file-prefix "
        "%fixed-output-files %glr-parser %header %initial-action %language %lex-param "
        "%locations %name-prefix %no-default-prec %no-lines %nondeterministic-parser %nterm "
        "%output %param %parse-param %printer %pure-parser %require %skeleton %token-table "
        "%type %union %verbose %yacc ";
    if (word == "%glr-parser" || word == "%nondeterministic-parser")
      document_.allows_conflicts = true;
    if (word == "%define" && at_ + 1 < marks_.size() && marks_[at_].text() == "lr.type") {
      document_.expects_in_lalr = marks_[at_ + 1].text().find("lalr") != std::string_view::npos;
    }
    if (word.ends_with("default-prec")) has_default_precedence_ = word == "%default-prec";
    if (kKnown.find(word + " ") == std::string_view::npos) {
      remarks_.guess(directive.span, "this declaration is unknown, and is skipped");
    }
    while (at_ < marks_.size() && !at_head() && !is(Kind::directive) && !is(Kind::terminator)) {
      ++at_;
    }
  }

  static void require(bool is_there, const Mark& directive, const std::string& what) {
    if (is_there) return;
    text::fail(directive.span, "syntax", std::string(directive.text()) + " needs " + what);
  }

  std::vector<Term> declared_tokens(const Mark& directive, bool takes_aliases) {
    std::vector<Term> tokens;
    while (at_symbol() || is(Kind::tag) || is(Kind::number) || is(Kind::comma)) {
      if (!at_symbol()) {
        const bool is_zero = is(Kind::number) && value_of(marks_[at_]) == 0 && !tokens.empty();
        if (is_zero && tokens.back().kind == Term::Kind::name) document_.token_zero = tokens.back();
        ++at_;
        continue;
      }
      Term token = symbol();
      if (takes_aliases && is_string(token) && !tokens.empty()) {
        if (!has_annex_) aliases_.emplace(token.text, tokens.back());
        continue;
      }
      declare(token);
      tokens.push_back(std::move(token));
    }
    require(!tokens.empty(), directive, "a token");
    return tokens;
  }

  void declare(const Term& token) {
    if (token.kind == Term::Kind::name && declared_.insert(token.text).second) {
      document_.external_tokens.push_back({token.text, token.span});
    }
  }

  /// kNone if it is no number that fits.
  static std::uint32_t value_of(const Mark& number) {
    std::string_view digits = number.text();
    const bool is_hex = digits.starts_with("0x") || digits.starts_with("0X");
    digits.remove_prefix(is_hex ? 2 : 0);
    std::uint32_t value = kNone;
    const char* const end = digits.data() + digits.size();
    return std::from_chars(digits.data(), end, value, is_hex ? 16 : 10).ptr == end ? value : kNone;
  }

  void expect(const Mark& directive, bool is_shift_reduce) {
    require(is(Kind::number), directive, "a number");
    const Mark& number = marks_[at_++];
    const std::uint32_t count = value_of(number);
    require(count != kNone, directive, "a number");
    auto conflicts = document_.expected_conflicts.value_or(
        grammar::ExpectedConflicts{{}, text::cover(directive.span, number.span)});
    (is_shift_reduce ? conflicts.counts.shift_reduce : conflicts.counts.reduce_reduce) = count;
    document_.expected_conflicts = conflicts;
  }

  void rule() {
    const Term name = symbol();
    at_ += is(Kind::tag) ? 2U : 1U;
    const auto [entry, is_new] = places_.emplace(name.text, rules_.size());
    if (is_new) rules_.push_back({{name.text, name.span}});
    current_ = entry->second;
    alternative_after(marks_[at_ - 1].span);
  }

  /// Declarations may stand among the rules, and the rule before one needs no semicolon.
  bool at_end_of_alternative() const {
    constexpr std::string_view kDeclarations =
        " %code %default-prec %destructor %left %no-default-prec %nonassoc %nterm %precedence "
        "%printer %right %start %token %type %union ";
    return at_ == marks_.size() || at_head() || is(Kind::bar) || is(Kind::terminator) ||
           (is(Kind::directive) && kDeclarations.find(" " + std::string(marks_[at_].text()) +
                                                      " ") != std::string_view::npos);
  }

  void alternative_after(text::Span sign) {
    Alternative alternative{{sign.source, sign.end, sign.end}};
    while (!at_end_of_alternative()) {
      const std::size_t start = at_;
      remarks_.attempt([&] { part_of(alternative); });
      at_ = std::max(at_, start + 1);
    }
    if (!alternative.symbols.empty()) {
      alternative.span =
          text::cover(alternative.symbols.front().span, alternative.symbols.back().span);
      if (alternative.is_marked_empty) {
        remarks_.error(alternative.span, "this alternative has %empty, but is not empty");
      }
    }
    rules_[current_].alternatives.push_back(std::move(alternative));
  }

  void part_of(Alternative& alternative) {
    if (alternative.last_action && (at_symbol() || is(Kind::code))) {
      alternative.actions.push_back({size32(rules_[current_].alternatives),
                                     size32(alternative.symbols),
                                     *std::exchange(alternative.last_action, {})});
    }
    if (at_symbol()) return alternative.symbols.push_back(symbol());
    const Mark& mark = marks_[at_++];
    const std::string_view word = mark.text();
    if (word == "%empty") {
      alternative.is_marked_empty = true;
    } else if (word == "%prec") {
      require(at_symbol(), mark, "a token");
      alternative.precedence = symbol();
    } else if (word == "%dprec" || word == "%merge" || word == "%expect" || word == "%expect-rr") {
      require(is(Kind::number) || is(Kind::tag), mark, "an argument");
      ++at_;
      remarks_.guess(mark.span, std::string(word) + " in a rule is skipped");
    } else if (mark.is(Kind::code)) {
      alternative.last_action = mark.span;
      if (word.starts_with("%?")) remarks_.guess(mark.span, "this predicate is taken to hold");
    } else if (!mark.is(Kind::tag) && !(word == "=" && is(Kind::code))) {
      remarks_.error(mark.span, expectation("a symbol or an action", mark));
    }
  }

  Term resolved(Term term) {
    if (const auto alias = aliases_.find(term.text); is_string(term) && alias != aliases_.end()) {
      term.kind = alias->second.kind;
      term.text = alias->second.text;
    }
    if (term.text.empty()) text::fail(term.span, "syntax", "a literal cannot be empty");
    if (term.kind != Term::Kind::name || is_rule(term)) return term;
    if (term.text == "YYerror") term.text = grammar::kErrorToken;
    if (term.text == "YYEOF" && !document_.token_zero) document_.token_zero = term;
    if (term.text == grammar::kErrorToken || term.text == "YYEOF" || term.text == "YYUNDEF")
      declare(term);
    return term;
  }

  bool is_rule(const Term& term) const {
    return term.kind == Term::Kind::name && places_.contains(term.text);
  }

  void add_to_document() {
    for (grammar::PrecedenceLine& level : levels_) {
      for (Term& token : level.tokens) token = resolved(token);
    }
    append(document_.precedence, levels_);
    for (const YaccRule& rule : rules_) {
      if (declared_.contains(rule.name.text)) {
        remarks_.error(rule.name.span, rule.name.text + " is declared as a token, but has a rule");
      }
      document_.definitions.push_back(definition_of(rule));
    }
    if (starts_.empty() && !rules_.empty()) starts_.push_back(rules_.front().name);
    if (document_.starts.empty()) document_.starts = starts_;
  }

  grammar::Definition definition_of(const YaccRule& rule) {
    grammar::Definition definition{rule.name, {}, {}};
    std::vector<regular::Expression> choices;
    for (const Alternative& alternative : rule.alternatives) {
      std::optional<Term> decisive;
      std::vector<regular::Expression> parts;
      for (const Term& written : alternative.symbols) {
        Term term = resolved(written);
        if (has_default_precedence_ && !is_rule(term)) decisive = term;
        parts.push_back(document_.mention(std::move(term)));
      }
      if (alternative.precedence) {
        decisive = resolved(*alternative.precedence);
        if (is_rule(*decisive)) remarks_.error(decisive->span, "%prec needs a token, not a rule");
        if (!is_rule(*decisive)) declare(*decisive);
      }
      definition.precedence_of_alternatives.push_back(std::move(decisive));
      append(definition.actions, alternative.actions);
      choices.push_back(regular::sequence(std::move(parts), alternative.span));
    }
    const text::Span span = text::cover(choices.front().span, choices.back().span);
    definition.expression = regular::choice(std::move(choices), span);
    return definition;
  }

  grammar::Document& document_;
  Remarks remarks_;
  std::vector<Mark> marks_;
  bool has_annex_;  // then the built-in scanner is meant, and a string stays a literal
  std::size_t at_ = 0;
  std::size_t rules_start_ = 0;
  Names names_;
  std::set<std::string> declared_;
  std::map<std::string, Term> aliases_;
  std::vector<grammar::PrecedenceLine> levels_;
  std::vector<grammar::Name> starts_;
  bool has_default_precedence_ = true;
  std::vector<YaccRule> rules_;
  std::map<std::string, std::size_t> places_;  // in rules_
  std::size_t current_ = 0;                    // the rule that a bar continues
};

}  // namespace

void read_yacc(const Reading& reading) { YaccReader(reading).read(); }

}  // namespace readback::notation

#include "grammar/idle_directives.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>
#include <set>
#include <span>
#include <string_view>
#include <tuple>

#include "grammar/followers.hpp"
#include "grammar/token_rules.hpp"
#include "regular/unicode.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

bool is_one_of(const Directive& directive, std::initializer_list<std::string_view> keywords) {
  return contains(keywords, directive.keyword);
}

bool has_case(const std::string& literal) {
  return std::ranges::any_of(text::from_utf8(literal), [](char32_t character) {
    return !regular::ignoring_case(regular::RangeSet(character)).is_single();
  });
}

class IdleFinder {
 public:
  IdleFinder(const Document& document, const Outline& outline, const Lexicon& lexicon,
             text::Diagnostics& diagnostics)
      : document_(document), outline_(outline), lexicon_(lexicon), diagnostics_(diagnostics) {
    for (const std::uint32_t rule : indices(document.definitions)) {
      if (!outline.needed[rule]) continue;
      for (const Term* term : document.terms_of(document.definitions[rule])) {
        if (term->kind == Term::Kind::name) names_.insert(term->text);
        if (term->kind == Term::Kind::literal && is_syntax(rule)) literals_.push_back(term);
      }
    }
  }

  void run(const Grammar& grammar) {
    for (const Exclusion& exclusion : document_.exclusions) check_exclusion(exclusion);
    for (const Directive& directive : document_.directives) {
      if (is_repeated(directive)) continue;
      for (const Term& term : directive.arguments) warn(term.span, why_idle(directive, term));
      if (directive.keyword == "%ignorecase" && document_.all_ignore_case) {
        warn(directive.span, why_no_case_changes());
      }
    }
    check_token_declarations();
    check_token_rules();
    check_layout_tokens();
    check_line_ends(grammar);
    if (grammar.omission && document_.starts.size() <= 1) check_omission(grammar);
    if (document_.skips_nothing && document_.is_scannerless) {
      warn(*document_.skips_nothing, "nothing is skipped where rules read single characters");
    }
  }

 private:
  /// The directives are not written for a start rule that stands apart.
  void warn(text::Span span, const std::string& reason) {
    if (!reason.empty() && !outline_.is_apart) diagnostics_.push_back(no_effect(span, reason));
  }

  bool is_syntax(std::uint32_t rule) const {
    return outline_.in_use[rule] && !outline_.lexical[rule];
  }

  /// Only within a file: a binding may well restate or override what it imports.
  bool is_repeated(const Directive& directive) {
    const auto is_new = [&](const std::string& key) {
      return said_.emplace(directive.span.source, directive.keyword, key).second;
    };
    if (is_one_of(directive, {"%replace", "%expect"})) {
      const std::string subject = directive.arguments.empty() ? "" : directive.arguments[0].text;
      const auto overrides = [&](const Directive& later) {
        return later.keyword == directive.keyword && later.span.source == directive.span.source &&
               later.span.begin > directive.span.begin &&
               (later.arguments.empty() || later.arguments[0].text == subject);
      };
      if (std::ranges::none_of(document_.directives, overrides)) return false;
      warn(directive.span, "a later " + directive.keyword + " takes its place");
      return true;
    }
    if (!is_new("line " + std::string(directive.span.text()))) {
      warn(directive.span, "it is said already");
      return true;
    }
    if (is_one_of(directive, {"%start", "%flat", "%first", "%pick", "%external", "%ignorecase"})) {
      for (const Term& term : directive.arguments) {
        if (!is_new(spelling(term))) warn(term.span, spelling(term) + " is named already");
      }
    }
    if (is_one_of(directive, {"%soft", "%insert"})) {
      const bool is_soft = directive.keyword == "%soft";
      std::set<std::string> listed;
      for (const Term& term : std::span(directive.arguments)
                                  .subspan(is_soft ? 0 : 1, directive.arguments.size() - 1)) {
        if (!listed.insert(spelling(term)).second)
          warn(term.span, spelling(term) + " is named already");
      }
    }
    return false;
  }

  /// Empty if the argument has an effect. Precedence lines are checked where levels are given.
  std::string why_idle(const Directive& directive, const Term& term) const {
    if (directive.keyword == "%ignorecase") return why_case_is_idle(term);
    if (directive.keyword == "%external") return why_not_external(term);
    if (!is_one_of(directive,
                   {"%token", "%syntax", "%label", "%flat", "%first", "%pick", "%longest",
                    "%prefer", "%soft", "%insert", "%omit", "%indentation"})) {
      return "";
    }
    const std::uint32_t rule = outline_.definition_of(term);
    if (rule != kNone && is_one_of(directive, {"%syntax", "%label"}) && outline_.lexical[rule]) {
      return term.text + " is a token, or a part of tokens only";
    }
    if (directive.keyword == "%soft" && &term != &directive.arguments.back() &&
        spelling(term) == spelling(directive.arguments.back())) {
      return "a keyword stands for itself anyway";
    }
    const bool is_trigger = directive.keyword == "%insert" && &term != directive.arguments.data();
    if ((is_trigger || directive.keyword == "%soft") && term.kind == Term::Kind::name &&
        !document_.mentions(term.text) && !is_made_up(term)) {
      return "no rule uses " + term.text;
    }
    if (lexicon_.find(term).exists() || (rule != kNone && is_syntax(rule))) return "";
    if (rule != kNone && !outline_.needed[rule])
      return "the start rule does not reach " + term.text;
    if (term.kind != Term::Kind::name || (rule == kNone && !names_.contains(term.text))) {
      return "no rule that the start rule reaches uses " + spelling(term);
    }
    const bool gives_pattern = directive.keyword == "%token" && rule == kNone;
    return gives_pattern ? "" : "only tokens use " + term.text + ", so it is a part of them";
  }

  bool is_made_up(const Term& name) const {
    return std::ranges::count(document_.layout_tokens(), name.text, &Term::text) > 0;
  }

  std::string why_not_external(const Term& name) const {
    if (std::ranges::count(document_.external_tokens, name.text, &Name::text) == 0) {
      return name.span.source->name() == document_.file ? name.text + " is defined" : "";
    }
    if (names_.contains(name.text)) return "";
    return "no rule that the start rule reaches uses " + name.text;
  }

  std::string why_case_is_idle(const Term& literal) const {
    std::vector<const Term*> uses = literals_;
    std::erase_if(uses, [&](const Term* use) { return use->text != literal.text; });
    if (uses.empty()) return "no syntax rule that the start rule reaches has " + spelling(literal);
    if (!has_case(literal.text)) return spelling(literal) + " has no letters";
    if (has_pattern(literal)) return spelling(literal) + " has a pattern of its own";
    const bool ignores_anyway = std::ranges::all_of(uses, &Term::ignores_case);
    return ignores_anyway && !document_.all_ignore_case ? spelling(literal) + " ignores case anyway"
                                                        : "";
  }

  std::string why_no_case_changes() const {
    const bool changes = std::ranges::any_of(literals_, [&](const Term* literal) {
      return document_.ignores_case(*literal) != literal->ignores_case && has_case(literal->text) &&
             !has_pattern(*literal);
    });
    return changes ? ""
                   : "it changes no literal of a syntax rule; a pattern has the flag i for that";
  }

  bool has_pattern(const Term& literal) const {
    return std::ranges::any_of(document_.tokens, [&](const TokenDeclaration& token) {
      return token.subject && spelling(*token.subject) == spelling(literal);
    });
  }

  void check_token_declarations() {
    std::set<std::pair<std::string, const text::Source*>> declared;
    for (const TokenDeclaration& token : document_.tokens) {
      if (token.skipped || token.is_further) continue;
      const Term& name = *token.subject;
      const auto earlier = declared.lower_bound({spelling(name), nullptr});
      const bool is_declared = earlier != declared.end() && earlier->first == spelling(name);
      const bool is_new_in_file = declared.emplace(spelling(name), name.span.source).second;
      if (!is_new_in_file || (is_declared && token.condition)) {
        warn(name.span, "an earlier %token has " + spelling(name) + " already");
      } else if (token.condition && regular::is_nullable(token.condition->characters)) {
        diagnostics_.push_back(
            text::warning(token.condition->characters.span, "unused-directive",
                          fmt::format("this matches the empty text, so the condition {} holds",
                                      token.condition->wanted ? "always" : "never")));
      } else if (token.pattern && name.kind == Term::Kind::name && !document_.mentions(name.text)) {
        check_spelling(name);
      }
    }
  }

  /// A word that a slip in its `%token` leaves undefined becomes a keyword, and no error.
  void check_spelling(const Term& unused) {
    std::vector<std::string> words;
    for (const Term* literal : literals_) {
      if (literal->keyword_if_undefined) words.push_back(literal->text);
    }
    sort_unique(words);
    const std::string suggestion = text::did_you_mean(unused.text, words);
    if (suggestion.empty() || outline_.is_apart) return;
    diagnostics_.push_back(
        text::warning(unused.span, "unused-directive", "no rule uses " + unused.text + suggestion));
  }

  /// `%insert` and `%indentation` see only the line ends in skipped text.
  void check_line_ends(const Grammar& grammar) {
    const regular::RangeSet line_ends({{'\n', '\n'}, {'\r', '\r'}});
    const auto may_end_line = [&](const Lexeme& lexeme) {
      const auto has_one = [&](const auto& part) { return part.letters.intersects(line_ends); };
      return !lexeme.token.exists() && !lexeme.joins &&
             (lexeme.pattern.is_delimited() ||
              regular::find_part(lexeme.pattern.opening(), has_one) != nullptr);
    };
    if (std::ranges::any_of(grammar.lexemes, may_end_line)) return;
    for (const Directive& directive : document_.directives) {
      if (!is_one_of(directive, {"%insert", "%indentation"})) continue;
      diagnostics_.push_back(text::warning(
          directive.span, "unused-directive",
          "no skipped text has a line end, so this has no effect before the end of the input"));
    }
  }

  void check_token_rules() {
    for (const std::uint32_t rule : indices(document_.definitions)) {
      const Definition& definition = document_.definitions[rule];
      if (!outline_.lexical[rule] || !definition.unmarked_alternatives_decide) continue;
      for (const auto& mark : definition.precedence_of_alternatives) {
        if (mark) warn(mark->span, definition.name.text + " is a token, or a part of tokens only");
      }
    }
  }

  void check_layout_tokens() {
    std::vector<const Term*> tokens = document_.layout_tokens();
    const auto& insertion = document_.insertion;
    if (insertion && !document_.mentions(insertion->token.text) && !is_made_up(insertion->token)) {
      tokens.push_back(&insertion->token);
    }
    for (const Term* token : tokens) {
      if (token->kind != Term::Kind::name || names_.contains(token->text)) continue;
      diagnostics_.push_back(text::warning(
          token->span, "unused-directive",
          fmt::format("no rule that the start rule reaches uses {}, so any input that has one is "
                      "rejected",
                      token->text)));
    }
  }

  void check_omission(const Grammar& grammar) {
    if (!document_.omission || !grammar.omission || outline_.reached != outline_.in_use) return;
    const std::optional<BitSet> after = followers(grammar, grammar.omission->token);
    if (after && document_.omission->others.empty() && !after->contains(kEndOfInput)) {
      warn(document_.omission->span,
           spelling(document_.omission->token) + " never comes last in the input");
    }
    for (const Term& next : document_.omission->others) {
      if (!after || lexicon_.is_dormant(next)) continue;
      if (after->intersects(lexicon_.require(std::vector{next}))) continue;
      warn(next.span, fmt::format("{} never comes right after {}", spelling(next),
                                  spelling(document_.omission->token)));
    }
  }

  void check_exclusion(const Exclusion& exclusion) {
    const auto& [characters, part, whole] = exclusion;
    const std::uint32_t rule = outline_.definitions.at(whole.text);
    if (!outline_.needed[rule]) {
      return warn(whole.span, "the start rule does not reach " + whole.text);
    }
    const std::vector<std::string> parts = names_within(rule);
    if (!contains(parts, part.text)) {
      return warn(part.span, fmt::format("{} does not use {}{}", whole.text, part.text,
                                         text::did_you_mean(part.text, parts)));
    }
    const Term name{Term::Kind::name, part.text, part.span, {}};
    if (!matches_any(document_, outline_, name, characters).value_or(true)) {
      return warn(characters.span, part.text + " does not match this anyway");
    }
    if (outline_.lexical[rule] || is_part_of_token(rule)) return;
    diagnostics_.push_back(no_effect(
        whole.span, whole.text + " is a syntax rule, and still matches what is excluded"));
    diagnostics_.back().notes.push_back(text::note(fmt::format(
        "`%token {0}` makes it a token, and `%replace {0} = ... .` gives it another right part",
        whole.text)));
  }

  std::vector<std::string> names_within(std::uint32_t whole) const {
    const std::vector<bool> is_within = reachable(outline_.uses, {whole});
    std::vector<std::string> names;
    for (const std::uint32_t rule : indices(is_within)) {
      if (!is_within[rule]) continue;
      for (const Term* term : document_.terms_of(document_.definitions[rule])) {
        if (term->kind == Term::Kind::name) names.push_back(term->text);
      }
    }
    sort_unique(names);
    return names;
  }

  bool is_part_of_token(std::uint32_t part) const {
    std::vector<std::uint32_t> tokens;
    for (const std::uint32_t rule : indices(outline_.lexical)) {
      if (outline_.lexical[rule] && outline_.needed[rule]) tokens.push_back(rule);
    }
    return reachable(outline_.uses, tokens)[part];
  }

  const Document& document_;
  const Outline& outline_;
  const Lexicon& lexicon_;
  text::Diagnostics& diagnostics_;
  std::set<std::string> names_;        // in the needed rules
  std::vector<const Term*> literals_;  // in the syntax rules in use
  std::set<std::tuple<const text::Source*, std::string, std::string>> said_;
};

}  // namespace

Diagnostic no_effect(text::Span span, const std::string& reason) {
  return text::warning(span, "unused-directive", "this has no effect: " + reason);
}

void report_idle_without_conflicts(const Document& document, text::Diagnostics& diagnostics) {
  for (const Directive& directive : document.directives) {
    if (directive.keyword != "%glr") continue;
    diagnostics.push_back(no_effect(directive.span, "the parser has no conflicts"));
  }
}

void report_idle_directives(const Document& document, const Outline& outline,
                            const Lexicon& lexicon, const Grammar& grammar,
                            text::Diagnostics& diagnostics) {
  IdleFinder(document, outline, lexicon, diagnostics).run(grammar);
}

}  // namespace readback::grammar

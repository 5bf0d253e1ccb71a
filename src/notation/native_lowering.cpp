#include "notation/native_lowering.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <utility>

#include "grammar/binding.hpp"
#include "grammar/differences.hpp"
#include "grammar/token_rules.hpp"
#include "notation/names.hpp"
#include "notation/native_differences.hpp"
#include "notation/native_patterns.hpp"
#include "notation/native_syntax.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

bool is_native_name(const std::string& name) {
  const text::Source source("", name);
  peg::Input input(source.all());
  return peg::parse<peg::seq<native_syntax::bare_name, peg::eof>>(input);
}

std::string nearest_native_name(const std::string& name) {
  if (is_native_name(name)) return name;
  std::string out;
  for (const char32_t character : text::from_utf8(name)) {
    const std::string piece = text::to_utf8(character);
    out += is_native_name("_" + piece) ? piece : "_";
  }
  return is_native_name(out) ? out : "_" + out;
}

class Lowerer {
 public:
  /// The document is bound.
  Lowerer(const grammar::Document& document, const grammar::Outline& outline,
          const Vocabulary& vocabulary)
      : given_(document),
        outline_(outline),
        vocabulary_(vocabulary),
        result_(document),
        inliner_(document, outline) {
    for (const std::string& name : outline_.names()) taken_.insert(name);
    for (const Term& term : document.terms) taken_.insert(term.text);
    for (const std::string& name : outline_.names()) keep_if_fit(name);
    for (const grammar::PrecedenceLine& line : document.precedence) {
      for (const Term& term : line.tokens) with_level_.insert(grammar::spelling(term));
    }
    result_.terms.clear();
    result_.syntax_rules.clear();
    result_.directives.clear();
    result_.is_bare_report = false;
  }

  grammar::Document run() && {
    lower_definitions();
    lower_declarations();
    declare_lexical_rules();
    declare_literals();
    lower_precedence();
    lower_directives();
    return std::move(result_);
  }

 private:
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Term = grammar::Term;

  bool claim(const std::string& name) {
    return claimed_.insert(vocabulary_.names_ignore_case ? lower_case(name) : name).second;
  }

  std::string unused(const std::string& wish) {
    std::string text = wish;
    for (int number = 2; !taken_.insert(text).second || !claim(text); ++number)
      text = wish + std::to_string(number);
    return text;
  }

  bool keep_if_fit(const std::string& name) {
    return vocabulary_.nearest_name(name) == name && claim(name) &&
           names_.emplace(name, name).second;
  }

  const std::string& native_name(const std::string& name) {
    if (!names_.contains(name) && !keep_if_fit(name)) {
      names_[name] = unused(vocabulary_.nearest_name(name));
    }
    return names_[name];
  }

  std::string alias_for(const std::string& literal) {
    std::string wish;
    if (vocabulary_.names_literals) {
      for (const char32_t c : text::from_utf8(literal))
        wish += fmt::format("{:02X}", std::uint32_t{c});
      return unused("x" + wish);
    }
    for (const char c : text::visible(literal)) wish += c == '"' ? "\\x22" : std::string(1, c);
    return unused(wish);
  }

  /// A literal that cannot stand between quotes gets an alias, and later a pattern.
  void rename(Term& term) {
    if (term.kind == Term::Kind::name) {
      term.text = native_name(term.text);
    } else if (term.kind == Term::Kind::characters) {
      if (!term.text.starts_with('/')) term.text = write_pattern(term.characters);
    } else if (!vocabulary_.can_quote(term.text)) {
      const auto [entry, is_new] = aliases_.try_emplace(term.text);
      if (is_new) entry->second = alias_for(term.text);
      term.text = entry->second;
      if (vocabulary_.names_literals) term.kind = Term::Kind::name;
    }
    term.ignores_case = false;
  }

  void rename(grammar::Name& name) { name.text = native_name(name.text); }

  void rename(grammar::TokenRelation& relation) {
    rename(relation.token);
    rename(relation.others);
  }

  template <class Item>
  void rename(std::optional<Item>& item) {
    if (item) rename(*item);
  }

  template <class Item>
  void rename(std::vector<Item>& items) {
    for (Item& item : items) rename(item);
  }

  /// Keeps only those lexical rules that are still used. Written down, any other would be syntax.
  void lower_definitions() {
    for (const std::uint32_t index : indices(given_.definitions)) {
      if (!outline_.lexical[index]) need(index);
    }
    for (const grammar::TokenDeclaration& token : given_.tokens) {
      if (!token.pattern) need(outline_.definition_of(*token.subject));
    }
    std::map<std::uint32_t, grammar::Definition> lowered;
    for (std::size_t i = 0; i < queue_.size(); ++i) {  // NOLINT(modernize-loop-convert): it grows
      const std::uint32_t index = queue_[i];
      lowered[index] =
          text::blame(given_.definitions[index].name.span, [&] { return lower(index); });
    }
    result_.definitions.clear();
    for (auto& entry : lowered) result_.definitions.push_back(std::move(entry.second));
    if (result_.starts.empty() && lowered.begin()->first != outline_.start) {
      result_.starts.push_back(given_.definitions[outline_.start].name);
    }
  }

  void need(std::uint32_t definition) {
    if (definition != kNone && needed_.insert(definition)) queue_.push_back(definition);
  }

  grammar::Definition lower(std::uint32_t index) {
    const grammar::Definition& given = given_.definitions[index];
    grammar::Definition definition{given.name, {}, given.diagram};
    rename(definition.name);
    const bool lexical = outline_.lexical[index];
    if (definition.diagram) {
      for (regular::RangeSet& letters : definition.diagram->automaton.letters) {
        letters = mention(given_.terms[letters.least()], lexical).letters;
      }
    } else {
      definition.expression = lower(given.expression, lexical);
    }
    keep_marks(given, definition);
    if (!lexical && regular::find_part(given.expression, grammar::is_difference) != nullptr &&
        std::ranges::count(given_.flat_rules, given.name.text, &grammar::Name::text) == 0) {
      result_.flat_rules.push_back(given.name);
    }
    return definition;
  }

  /// A `%prec` is needed where the alternative's last token with a level would not say the same.
  /// That it has none matters only where conflicts are meant to remain.
  void keep_marks(const grammar::Definition& given, grammar::Definition& definition) {
    const bool keeps_conflicts = given_.expected_conflicts || given_.allows_conflicts;
    auto marks = given.precedence_of_alternatives;
    for (const std::uint32_t index : indices(marks)) {
      std::optional<Term>& mark = marks[index];
      if (!mark && !given.is_yaccs()) continue;
      std::string last;
      for (const Expression* leaf :
           regular::leaves(marks.size() == 1 ? given.expression : given.expression.parts[index])) {
        if (has_level(given_.term_of(*leaf))) last = grammar::spelling(given_.term_of(*leaf));
      }
      const std::string meant = mark && has_level(*mark) ? grammar::spelling(*mark) : "";
      if (given.is_yaccs() && (meant == last || (meant.empty() && !keeps_conflicts))) {
        mark.reset();
        continue;
      }
      if (mark && !meant.empty()) {
        in_syntax_.insert(meant);
        rename(*mark);
      } else {
        mark = {Term::Kind::name, std::string(grammar::kNoPrecedence), given.name.span, {}};
      }
      definition.unmarked_alternatives_decide = true;
    }
    if (definition.unmarked_alternatives_decide) definition.precedence_of_alternatives = marks;
  }

  bool has_level(const Term& term) const { return with_level_.contains(grammar::spelling(term)); }

  Expression lower(const Expression& given, bool lexical) {
    constexpr std::uint32_t kMostCopies = 8;  // in a token, where a pattern can count instead
    const bool is_counted = regular::is_counted(given);
    const bool is_long = is_counted && given.most > kMostCopies && given_.exclusions.empty();
    const bool is_difference = given.kind == Kind::difference;
    Expression result{given.kind, {}, {}, given.least, given.most, given.span, {}};
    if (given.is_leaf()) {
      result = mention(given_.term_of(given), lexical);
    } else if (is_difference && !lexical && !given_.is_scannerless) {
      result = lower(inliner_.remainder_of(given), lexical);
    } else if (is_difference || (is_long && lexical)) {
      result =
          mention({Term::Kind::characters, "", given.span, inliner_.characters_of(given, lexical)},
                  lexical);
    } else {
      for (const Expression& part : given.parts) result.parts.push_back(lower(part, lexical));
      if (is_counted) result = regular::spelled_out(result);
    }
    if (!given.label.empty()) result.label = given.label;
    return result;
  }

  /// A literal that is no token of its own, as a pattern if quotes cannot say it.
  Term as_characters(const Term& literal, bool lexical) const {
    const bool folds = lexical ? literal.ignores_case : given_.ignores_case(literal);
    const auto characters = [&](bool ignore_case) {
      return grammar::characters_of_literal(given_, literal.text, ignore_case, literal.span);
    };
    const std::string exact = write_pattern(characters(false));
    const std::string meant = write_pattern(characters(folds));
    if (vocabulary_.can_quote(literal.text) &&
        (!literal.ignores_case || write_pattern(characters(true)) == exact)) {
      return literal;
    }
    const bool has_flag = meant != exact && !given_.reads_bytes;
    return {Term::Kind::characters, has_flag ? exact + "i" : meant, literal.span,
            characters(folds)};
  }

  Expression mention(Term term, bool lexical) {
    if (term.kind == Term::Kind::literal) {
      if (term.text.empty()) return {};
      if (lexical || given_.is_scannerless) {
        term = as_characters(term, lexical);
      } else {
        ignores_case_.try_emplace(term.text, given_.ignores_case(term));
      }
    }
    if (!lexical) in_syntax_.insert(grammar::spelling(term));
    if (term.kind == Term::Kind::name) still_named_.insert(term.text);
    const std::uint32_t definition = outline_.definition_of(term);
    need(definition);
    if (definition != kNone && !lexical && outline_.lexical[definition]) tokens_.insert(definition);
    rename(term);
    return result_.mention(std::move(term));
  }

  /// A pattern that only served lexical rules that are gone would become a token.
  void lower_declarations() {
    std::set<std::string> orphans;
    for (const Term& term : given_.terms) {
      if (term.kind == Term::Kind::name && !still_named_.contains(term.text))
        orphans.insert(term.text);
    }
    std::erase_if(result_.tokens, [&](const grammar::TokenDeclaration& token) {
      return token.pattern && token.subject && orphans.contains(grammar::spelling(*token.subject));
    });
    for (grammar::TokenDeclaration& token : result_.tokens) rename(token.subject);
  }

  /// They rank after the declared tokens, in the order of their definitions.
  void declare_lexical_rules() {
    for (const grammar::TokenDeclaration& token : given_.tokens) {
      if (!token.pattern) tokens_.erase(outline_.definition_of(*token.subject));
    }
    for (const std::uint32_t index : tokens_) {
      const grammar::Name& name = given_.definitions[index].name;
      result_.tokens.push_back({Term{Term::Kind::name, native_name(name.text), name.span, {}}, {}});
    }
  }

  void declare_literals() {
    if (given_.is_scannerless) return;
    for (const grammar::TokenDeclaration& token : given_.tokens) {
      if (token.subject && token.subject->kind == Term::Kind::literal) {
        ignores_case_.erase(token.subject->text);
      }
    }
    result_.case_exceptions.clear();
    for (const auto& [text, ignores] : ignores_case_) {
      Term term{Term::Kind::literal, text, {}, {}};
      rename(term);
      if (term.text != text) {
        // Like a literal, it wins a tie.
        result_.tokens.insert(result_.tokens.begin(),
                              {term, grammar::Pattern::of(grammar::characters_of_literal(
                                         given_, text, ignores, {}))});
      } else if (ignores != given_.all_ignore_case) {
        result_.case_exceptions.push_back(std::move(term));
      }
    }
  }

  void lower_precedence() {
    for (grammar::PrecedenceLine& line : result_.precedence) {
      std::erase_if(line.tokens, [&](const Term& term) {
        return !given_.is_scannerless && !in_syntax_.contains(grammar::spelling(term));
      });
      rename(line.tokens);
    }
  }

  void lower_directives() {
    for (auto* names :
         {&result_.starts, &result_.flat_rules, &result_.first_wins, &result_.external_tokens}) {
      rename(*names);
    }
    for (grammar::PreferenceLine& line : result_.preferences) {
      rename(line.winner);
      rename(line.loser);
      rename(line.before);
    }
    std::erase_if(result_.exclusions, [&](const grammar::Exclusion& exclusion) {
      return !needed_.contains(outline_.definitions.at(exclusion.rule.text));
    });
    for (grammar::Exclusion& exclusion : result_.exclusions) {
      rename(exclusion.part);
      rename(exclusion.rule);
    }
    rename(result_.picks);
    rename(result_.soft_keywords);
    rename(result_.insertion);
    rename(result_.omission);
    rename(result_.end_marker);
    if (result_.indentation) {
      rename(result_.indentation->tokens);
      rename(result_.indentation->brackets);
    }
  }

  const grammar::Document& given_;
  const grammar::Outline& outline_;
  const Vocabulary& vocabulary_;
  grammar::Document result_;
  PartInliner inliner_;
  std::set<std::string> with_level_;  // the spellings in precedence lines
  std::set<std::string> in_syntax_;   // the spellings in syntax rules and their %prec marks
  std::set<std::string> still_named_;
  std::set<std::string> taken_;    // all that the given document spells
  std::set<std::string> claimed_;  // the names in the result
  std::map<std::string, std::string> names_;
  std::map<std::string, std::string> aliases_;
  std::map<std::string, bool> ignores_case_;  // for each literal in syntax, as first mentioned
  BitSet needed_;
  std::vector<std::uint32_t> queue_;
  BitSet tokens_;  // the lexical rules that syntax uses
};

}  // namespace

Vocabulary native_vocabulary() { return {nearest_native_name, is_quotable}; }

grammar::Document in_native_terms(const grammar::Document& document, const Vocabulary& vocabulary) {
  text::Diagnostics known;
  const grammar::Document bound = grammar::apply_binding(document, known);
  const grammar::Outline outline = grammar::outline(bound, {}, known);
  return Lowerer(bound, outline, vocabulary).run();
}

}  // namespace readback::notation

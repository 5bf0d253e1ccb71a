#include "grammar/lexicon.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "grammar/classes.hpp"
#include "grammar/token_rules.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

using regular::Expression;

void add_first_letters(const Expression& expression, regular::RangeSet& letters) {
  letters = letters | expression.letters;
  for (const Expression& part : expression.parts) {
    add_first_letters(part, letters);
    if (expression.kind == Expression::Kind::sequence && !regular::is_nullable(part)) break;
  }
}

class LexiconBuilder {
 public:
  LexiconBuilder(const Document& document, const Outline& outline)
      : document_(document), outline_(outline) {}

  Lexicon run() && {
    lexicon_.tokens.push_back({"end of input", {}, {}, {}, {}});
    mentions_.push_back(nullptr);
    collect_tokens();
    for (const Term* term : document_.layout_tokens()) has_lexeme_.insert(add_token(*term));
    const std::vector<Lexeme> declared = declared_lexemes();
    add_literals();
    const std::vector<Lexeme> fallbacks = add_external_tokens();
    append(lexicon_.lexemes, declared);
    add_undeclared_tokens();
    append(lexicon_.lexemes, fallbacks);
    add_characters();
    add_soft_keywords();
    add_default_skip();
    return std::move(lexicon_);
  }

 private:
  void collect_tokens() {
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (outline_.lexical[index]) continue;
      for (const Term* term : document_.terms_of(document_.definitions[index])) {
        const std::uint32_t named = outline_.definition_of(*term);
        if (named != kNone && !outline_.lexical[named]) continue;
        const bool is_spelled = document_.is_scannerless && term->kind != Term::Kind::name;
        if (!outline_.in_use[index]) {
          lexicon_.dormant.emplace(term->kind, term->text);
        } else if (is_spelled) {
          spell_out(*term);
        } else {
          add_token(*term);
        }
      }
    }
    if (document_.is_scannerless) single_out_characters();
  }

  /// A character that a directive names is a token of its own, also if it only occurs in a class.
  void single_out_characters() {
    for (const Directive& directive : document_.directives) {
      if (directive.keyword == "%ignorecase" || directive.keyword == "%token") continue;
      for (const Term& term : directive.arguments) {
        if (term.kind != Term::Kind::literal || term.text.size() != 1) continue;
        const regular::RangeSet character(static_cast<unsigned char>(term.text[0]));
        if (std::ranges::none_of(classes_, [&](auto& set) { return set.intersects(character); })) {
          lexicon_.dormant.emplace(term.kind, term.text);
        } else if (classes_.intern(character) == class_spans_.size()) {
          class_spans_.push_back(term.span);
        }
      }
    }
  }

  Symbol add_token(const Term& term) {
    const Symbol symbol = add_token(term.kind, term.text, term.span);
    if (symbol == mentions_.size()) mentions_.push_back(&term);
    return symbol;
  }

  Symbol add_token(Term::Kind kind, const std::string& text, text::Span span) {
    const Symbol next(lexicon_.tokens.size());
    const auto [entry, is_new] = lexicon_.symbols.emplace(std::pair(kind, text), next);
    if (is_new) {
      lexicon_.tokens.push_back(
          {kind == Term::Kind::literal ? quote(text) : text, span, {}, {}, {}});
      if (kind == Term::Kind::literal) lexicon_.tokens.back().literal = text;
    }
    return entry->second;
  }

  std::vector<Lexeme> declared_lexemes() {
    std::vector<Lexeme> lexemes;
    for (const TokenDeclaration& declared : document_.tokens) {
      const std::optional<Term>& subject = declared.subject;
      if (declared.skipped && subject && lexicon_.find(*subject).exists()) {
        text::fail(subject->span, "skipped-token",
                   fmt::format("{} is skipped, so no rule can use it", spelling(*subject)));
      }
      Symbol token;
      if (!declared.skipped) {
        if (!is_used(*subject)) continue;
        token =
            subject->kind == Term::Kind::literal ? lexicon_.require(*subject) : add_token(*subject);
        if (!token.exists()) continue;
        if (!has_lexeme_.insert(token).second && !declared.is_further) continue;
        lexicon_.tokens[token].span = subject->span;
      }
      const bool is_literal = token.exists() && lexicon_.tokens[token].literal;
      (is_literal ? lexicon_.lexemes : lexemes)
          .push_back({token, declared.pattern ? *declared.pattern : pattern_of(*subject, token),
                      declared.condition, declared.joins});
    }
    return lexemes;
  }

  /// A name that only other tokens use is a part of them. One that nothing uses stays a token, so
  /// that an author can have the scanner catch what the grammar must reject.
  bool is_used(const Term& subject) const {
    return subject.kind != Term::Kind::name || lexicon_.find(subject).exists() ||
           !document_.mentions(subject.text);
  }

  /// For a name without a declared pattern, or for a pattern in place.
  Pattern pattern_of(const Term& term, Symbol token) {
    if (term.kind == Term::Kind::characters) return Pattern::of(term.characters);
    if (const std::uint32_t definition = outline_.definition_of(term); definition != kNone) {
      if (auto pattern = pattern_of_rule(document_, outline_, definition)) return *pattern;
    }
    if (token.exists()) lexicon_.tokens[token].external = true;
    return Pattern::of(characters_of_literal(document_, term.text, false, term.span));
  }

  /// Literals that must match exactly come before those that ignore case.
  void add_literals() {
    if (!document_.is_scannerless) lexicon_.require(document_.case_exceptions);
    for (const bool ignore_case : {false, true}) {
      for (const Symbol symbol : IdRange<Symbol>(1, mentions_.size())) {
        const Term& term = *mentions_[symbol];
        if (term.kind != Term::Kind::literal || document_.ignores_case(term) != ignore_case)
          continue;
        if (!has_lexeme_.insert(symbol).second) continue;
        lexicon_.lexemes.push_back({symbol, Pattern::of(characters_of_literal(
                                                document_, term.text, ignore_case, term.span))});
      }
    }
  }

  /// Their names are like keywords. But what is left out at the end of the input has no text, and
  /// yacc's `error` must take no word from another token, so it is returned to rank last.
  std::vector<Lexeme> add_external_tokens() {
    std::vector<Lexeme> fallbacks;
    for (const Name& name : document_.external_tokens) {
      const Term term{Term::Kind::name, name.text, name.span, {}};
      const Symbol token = lexicon_.find(term);
      if (!token.exists() || !has_lexeme_.insert(token).second) continue;
      Lexeme lexeme{token, pattern_of(term, token)};
      if (name.text == kErrorToken) {
        lexeme.is_fallback = true;
        fallbacks.push_back(std::move(lexeme));
      } else if (!document_.omits_at_end(name.text)) {
        lexicon_.lexemes.push_back(std::move(lexeme));
      }
    }
    return fallbacks;
  }

  /// Lexical rules in the order of their definitions, and then patterns that stand in right parts.
  void add_undeclared_tokens() {
    std::vector<std::pair<std::uint32_t, Symbol>> order;
    for (const Symbol symbol : IdRange<Symbol>(1, mentions_.size())) {
      if (!has_lexeme_.contains(symbol))
        order.emplace_back(outline_.definition_of(*mentions_[symbol]), symbol);
    }
    std::ranges::sort(order);
    for (const auto& [definition, symbol] : order) {
      if (definition != kNone)
        lexicon_.tokens[symbol].span = document_.definitions[definition].name.span;
      lexicon_.lexemes.push_back({symbol, pattern_of(*mentions_[symbol], symbol)});
    }
  }

  void spell_out(const Term& term) {
    const Expression characters =
        term.kind == Term::Kind::literal
            ? characters_of_literal(document_, term.text, document_.ignores_case(term), term.span)
            : term.characters;
    lexicon_.spelled_out[&term] = regular::substitute(characters, [&](const Expression& leaf) {
      const std::uint32_t index = classes_.intern(leaf.letters);
      if (index == class_spans_.size()) class_spans_.push_back(term.span);
      return regular::leaf(regular::RangeSet(index), term.span);
    });
  }

  /// The scanner gets disjoint pieces, and each class becomes a token with those as its members.
  void add_characters() {
    const auto token_for = [&](const regular::RangeSet& set, text::Span span) {
      return is_printable_character(set)
                 ? add_token(Term::Kind::literal, text::to_utf8(set.least()), span)
                 : add_token(Term::Kind::characters, class_name(set), span);
    };
    std::vector<std::vector<Symbol>> members(classes_.size());
    for (const regular::RangeSet& piece : disjoint_pieces({classes_.begin(), classes_.end()})) {
      Symbol token;
      for (const std::uint32_t index : indices(classes_)) {
        if (classes_[index].contains(piece.least()))
          members[index].push_back(token = token_for(piece, class_spans_[index]));
      }
      lexicon_.lexemes.push_back(
          {token, Pattern::of(regular::leaf(piece, lexicon_.tokens[token].span))});
    }
    std::vector<Symbol> tokens;
    for (const std::uint32_t index : indices(classes_)) {
      tokens.push_back(token_for(classes_[index], class_spans_[index]));
      if (members[index].size() > 1) lexicon_.tokens[tokens.back()].members = members[index];
    }
    for (auto& entry : lexicon_.spelled_out) {
      entry.second = regular::substitute(entry.second, [&](const Expression& leaf) {
        return regular::leaf(regular::RangeSet(tokens[leaf.letter()]), leaf.span);
      });
    }
  }

  void add_soft_keywords() {
    for (const TokenRelation& soft : document_.soft_keywords) {
      const Symbol name = lexicon_.require(soft.token);
      if (!name.exists()) continue;
      std::vector<Symbol>& members = lexicon_.tokens[name].members;
      if (members.empty()) members.push_back(name);
      for (const Term& keyword : soft.others) {
        if (const Symbol token = lexicon_.require(keyword); token.exists())
          members.push_back(token);
      }
      sort_unique(members);
    }
  }

  void add_default_skip() {
    const bool skips = std::ranges::any_of(document_.tokens,
                                           [](auto& each) { return each.skipped && !each.joins; });
    if (skips && document_.skips_nothing) {
      text::fail(*document_.skips_nothing, "directive", "%skip none contradicts another %skip");
    }
    if (skips || document_.skips_nothing || document_.is_scannerless) return;
    // A run of white space would swallow a token that starts with some, such as a line end.
    regular::RangeSet starts;
    for (const Lexeme& lexeme : lexicon_.lexemes)
      add_first_letters(lexeme.pattern.opening(), starts);
    const regular::RangeSet blanks({{'\t', '\r'}, {' ', ' '}});
    Expression skipped = regular::leaf(blanks);
    if (!starts.intersects(blanks)) skipped = regular::repeat(skipped, 1, regular::kUnbounded);
    lexicon_.lexemes.push_back({Symbol(), Pattern::of(std::move(skipped))});
  }

  const Document& document_;
  const Outline& outline_;
  Lexicon lexicon_;
  std::vector<const Term*> mentions_;  // the first of each token, but for those of characters
  std::set<Symbol> has_lexeme_;
  Interner<regular::RangeSet> classes_;
  std::vector<text::Span> class_spans_;
};

}  // namespace

Symbol Lexicon::find(const Term& term) const {
  const auto found = symbols.find({term.kind, term.text});
  return found == symbols.end() ? Symbol() : found->second;
}

Symbol Lexicon::require(const Term& term) const {
  if (const Symbol symbol = find(term); symbol.exists() || is_dormant(term)) return symbol;
  text::fail(term.span, "undefined", why_not_found(term));
}

bool Lexicon::is_dormant(const Term& term) const {
  return dormant.contains({term.kind, term.text}) && !find(term).exists();
}

std::string Lexicon::why_not_found(const Term& term) const {
  if (is_dormant(term)) return "no rule that the start rule reaches uses " + spelling(term);
  std::vector<std::string> names;
  names.reserve(tokens.size());
  for (const Token& token : tokens) names.push_back(token.name);
  const bool is_short = term.text.size() < 3;  // any two such literals look alike
  return fmt::format("{} is not a token that any rule uses{}", spelling(term),
                     is_short ? "" : text::did_you_mean(spelling(term), names));
}

BitSet Lexicon::require(const std::vector<Term>& terms) const {
  BitSet all;
  for (const Term& term : terms) {
    const Symbol symbol = require(term);
    if (!symbol.exists()) continue;
    all.insert(symbol);
    for (const Symbol member : tokens[symbol].members) all.insert(member);
  }
  return all;
}

Lexicon lexicon(const Document& document, const Outline& outline) {
  return LexiconBuilder(document, outline).run();
}

}  // namespace readback::grammar

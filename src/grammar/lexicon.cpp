#include "grammar/lexicon.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

using regular::Expression;

/// Makes an expression over characters of a lexical rule, by putting in the rules that it uses.
class Inliner {
 public:
  Inliner(const Document& document, const Outline& outline)
      : document_(document), outline_(outline) {}

  Pattern pattern_of(std::uint32_t definition) {
    const text::Span name = document_.definitions[definition].name.span;
    nodes_ = 0;
    Pattern pattern = Pattern::of(text::blame(name, [&] { return expand(definition, 0); }));
    pattern.span = name;
    return pattern;
  }

 private:
  Expression expand(std::uint32_t index, std::size_t depth) {
    const Definition& definition = document_.definitions[index];
    if (definition.diagram) not_regular(definition.name.span, "is given as an automaton");
    depth += regular::depth(definition.expression);
    enforce_limit(depth, 4 * limits::kNesting, "levels of nesting in a token");
    open_.push_back(index);
    Expression result = regular::substitute(definition.expression, [&](const Expression& leaf) {
      return expand(document_.term_of(leaf), depth);
    });
    open_.pop_back();
    return result;
  }

  Expression expand(const Term& term, std::size_t depth) {
    if (const std::uint32_t used = outline_.definition_of(term); used != kNone) {
      if (contains(open_, used)) not_regular(term.span, "uses itself");
      return expand(used, depth);
    }
    Expression result = term.characters;
    if (term.kind == Term::Kind::literal) {
      result = regular::word(term.text, term.ignores_case, term.span);
    } else if (term.kind == Term::Kind::name) {
      const Pattern& pattern = *outline_.pattern_tokens.at(term.text)->pattern;
      if (pattern.is_delimited()) not_regular(term.span, "has an opener and a closer");
      result = pattern.opening();
    }
    nodes_ += regular::node_count(result);
    enforce_limit(nodes_, limits::kExpressionNodes, "parts in a token");
    return result;
  }

  [[noreturn]] void not_regular(text::Span span, std::string_view reason) const {
    text::fail(span, "token-not-regular",
               fmt::format("{} {}, so it cannot be part of a token", span.text(), reason));
  }

  const Document& document_;
  const Outline& outline_;
  std::vector<std::uint32_t> open_;
  std::size_t nodes_ = 0;
};

class LexiconBuilder {
 public:
  LexiconBuilder(const Document& document, const Outline& outline, text::Diagnostics& diagnostics)
      : document_(document),
        outline_(outline),
        diagnostics_(diagnostics),
        inliner_(document, outline) {}

  Lexicon run() && {
    lexicon_.tokens.push_back({"end of input", {}, {}, {}, {}});
    mentions_.push_back(nullptr);
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (outline_.lexical[index]) continue;
      for (const Term* term : document_.terms_of(document_.definitions[index])) {
        const std::uint32_t named = outline_.definition_of(*term);
        if (named == kNone || outline_.lexical[named]) add_token(*term);
      }
    }
    const std::vector<Lexeme> declared = declared_lexemes();
    add_literals();
    append(lexicon_.lexemes, declared);
    add_undeclared_tokens();
    add_default_skip();
    return std::move(lexicon_);
  }

 private:
  Symbol add_token(const Term& term) {
    const Symbol next(lexicon_.tokens.size());
    const auto [entry, is_new] = lexicon_.symbols.emplace(std::pair(term.kind, term.text), next);
    if (is_new) {
      const bool is_literal = term.kind == Term::Kind::literal;
      lexicon_.tokens.push_back({is_literal ? quote(term.text) : term.text, term.span, {}, {}, {}});
      if (is_literal) lexicon_.tokens.back().literal = term.text;
      mentions_.push_back(&term);
    }
    return entry->second;
  }

  std::vector<Lexeme> declared_lexemes() {
    std::vector<Lexeme> lexemes;
    for (const auto& [subject, pattern, skipped] : document_.tokens) {
      Symbol token;
      if (skipped && subject && lexicon_.find(*subject).exists()) {
        text::fail(subject->span, "skipped-token",
                   fmt::format("{} is skipped, so no rule can use it", spelling(*subject)));
      }
      if (!skipped) {
        if (!is_used(*subject)) continue;
        token =
            subject->kind == Term::Kind::literal ? lexicon_.require(*subject) : add_token(*subject);
        if (!has_lexeme_.insert(token).second) continue;
        lexicon_.tokens[token].span = subject->span;
      }
      Lexeme lexeme{token,
                    pattern ? *pattern : inliner_.pattern_of(outline_.definition_of(*subject))};
      const bool is_literal = token.exists() && lexicon_.tokens[token].literal;
      (is_literal ? lexicon_.lexemes : lexemes).push_back(std::move(lexeme));
    }
    return lexemes;
  }

  /// A name that only other tokens use is a part of them. One that nothing uses stays a token, so
  /// that an author can have the scanner catch what the grammar must reject.
  bool is_used(const Term& subject) const {
    return subject.kind != Term::Kind::name || lexicon_.find(subject).exists() ||
           std::ranges::none_of(document_.terms, [&](const Term& term) {
             return term.kind == Term::Kind::name && term.text == subject.text;
           });
  }

  /// Literals that must match exactly come before those that ignore case.
  void add_literals() {
    std::set<Symbol> exceptions;
    for (const Term& term : document_.case_exceptions) exceptions.insert(lexicon_.require(term));
    for (const bool ignore_case : {false, true}) {
      for (const Symbol symbol : indices<Symbol>(lexicon_.tokens)) {
        const Token& token = lexicon_.tokens[symbol];
        if (!token.literal || has_lexeme_.contains(symbol)) continue;
        const bool by_default = document_.all_ignore_case || mentions_[symbol]->ignores_case;
        if (ignore_case != (by_default != exceptions.contains(symbol))) continue;
        lexicon_.lexemes.push_back(
            {symbol, Pattern::of(regular::word(*token.literal, ignore_case, token.span))});
      }
    }
  }

  /// Lexical rules in the order of their definitions, and then patterns that stand in right parts.
  void add_undeclared_tokens() {
    std::vector<std::pair<std::uint32_t, Symbol>> order;
    for (const Symbol symbol : IdRange<Symbol>(1, lexicon_.tokens.size())) {
      if (lexicon_.tokens[symbol].literal || has_lexeme_.contains(symbol)) continue;
      order.emplace_back(outline_.definition_of(*mentions_[symbol]), symbol);
    }
    std::ranges::sort(order);
    for (const auto& [definition, symbol] : order) {
      Pattern pattern = definition == kNone ? Pattern::of(mentions_[symbol]->characters)
                                            : inliner_.pattern_of(definition);
      if (definition != kNone) lexicon_.tokens[symbol].span = pattern.span;
      lexicon_.lexemes.push_back({symbol, std::move(pattern)});
    }
  }

  void add_default_skip() {
    const bool skips = std::ranges::any_of(document_.tokens, &TokenDeclaration::skipped);
    if (skips && document_.skips_nothing) {
      diagnostics_.push_back(
          text::error(*document_.skips_nothing, "skip", "%skip none contradicts another %skip"));
    }
    if (skips || document_.skips_nothing) return;
    // A run of white space would swallow a token that starts with some, such as a line end.
    regular::RangeSet starts;
    for (const Lexeme& lexeme : lexicon_.lexemes)
      add_first_letters(lexeme.pattern.opening(), starts);
    const regular::RangeSet blanks({{'\t', '\r'}, {' ', ' '}});
    Expression skipped = regular::leaf(blanks);
    if (!starts.intersects(blanks)) skipped = regular::repeat(skipped, 1, regular::kUnbounded);
    lexicon_.lexemes.push_back({Symbol(), Pattern::of(std::move(skipped))});
  }

  static void add_first_letters(const Expression& expression, regular::RangeSet& letters) {
    letters = letters | expression.letters;
    for (const Expression& part : expression.parts) {
      add_first_letters(part, letters);
      if (expression.kind == Expression::Kind::sequence && !regular::is_nullable(part)) break;
    }
  }

  const Document& document_;
  const Outline& outline_;
  text::Diagnostics& diagnostics_;
  Inliner inliner_;
  Lexicon lexicon_;
  std::vector<const Term*> mentions_;  // the first of each token
  std::set<Symbol> has_lexeme_;
};

}  // namespace

Symbol Lexicon::find(const Term& term) const {
  const auto found = symbols.find({term.kind, term.text});
  return found == symbols.end() ? Symbol() : found->second;
}

Symbol Lexicon::require(const Term& term) const {
  if (const Symbol symbol = find(term); symbol.exists()) return symbol;
  std::vector<std::string> names;
  for (const Token& token : tokens) names.push_back(token.name);
  const bool is_short = term.text.size() < 3;  // any two such literals look alike
  text::fail(term.span, "undefined",
             fmt::format("{} is not a token that any rule uses{}", spelling(term),
                         is_short ? "" : text::did_you_mean(spelling(term), names)));
}

Lexicon lexicon(const Document& document, const Outline& outline, text::Diagnostics& diagnostics) {
  return LexiconBuilder(document, outline, diagnostics).run();
}

}  // namespace readback::grammar

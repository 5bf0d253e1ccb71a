#include "grammar/resolve.hpp"

#include <fmt/format.h>

#include <utility>

#include "grammar/lexicon.hpp"
#include "grammar/outline.hpp"
#include "grammar/well_formed.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

using regular::Expression;

class Resolver {
 public:
  Resolver(const Document& document, const Outline& outline, Lexicon lexicon)
      : document_(document), outline_(outline), lexicon_(std::move(lexicon)) {}

  Grammar run() && {
    grammar_.tokens = lexicon_.tokens;
    grammar_.lexemes = std::move(lexicon_.lexemes);
    std::uint32_t next = size32(grammar_.tokens);
    for (const std::uint32_t index : indices(document_.definitions)) {
      const bool is_rule = outline_.reached[index] && !outline_.lexical[index];
      symbols_.push_back(is_rule ? Symbol(next++) : Symbol());
    }
    grammar_.start = symbols_[outline_.start];
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (symbols_[index].exists()) grammar_.rules.push_back(rule(document_.definitions[index]));
    }
    for (const Name& name : document_.flat_rules) {
      const Symbol symbol = rule_named(name);
      if (symbol.exists()) grammar_.rules[symbol - grammar_.tokens.size()].flat = true;
    }
    for (const PrecedenceLine& line : document_.precedence) add_level(line);
    for (const PreferenceLine& line : document_.preferences) add_preference(line);
    return std::move(grammar_);
  }

 private:
  regular::RangeSet symbol_of(const regular::RangeSet& mention) const {
    const Term& term = document_.terms[mention.least()];
    const Symbol token = lexicon_.find(term);
    return regular::RangeSet(token.exists() ? token : symbols_[outline_.definition_of(term)]);
  }

  Rule rule(const Definition& definition) const {
    Rule rule{definition.name.text, definition.name.span, {}, definition.diagram};
    if (rule.diagram) {
      for (regular::RangeSet& letters : rule.diagram->automaton.letters)
        letters = symbol_of(letters);
      return rule;
    }
    if (const Expression* difference = regular::find_part(definition.expression, [](auto& part) {
          return part.kind == Expression::Kind::difference;
        })) {
      text::fail(difference->span, "difference",
                 fmt::format("a difference can only be part of a token; declare %token {}",
                             definition.name.text));
    }
    const Expression symbols = regular::substitute(definition.expression, [&](Expression leaf) {
      leaf.letters = symbol_of(leaf.letters);
      return leaf;
    });
    rule.expression = text::blame(rule.span, [&] { return regular::unrolled(symbols); });
    return rule;
  }

  /// None for a rule that the start rule does not reach.
  Symbol rule_named(const Name& name) const {
    const auto found = outline_.definitions.find(name.text);
    if (found != outline_.definitions.end() && !outline_.lexical[found->second]) {
      return symbols_[found->second];
    }
    const bool is_token =
        found != outline_.definitions.end() || outline_.pattern_tokens.contains(name.text);
    text::fail(name.span, "undefined",
               name.text + (is_token ? " is a token, and a rule is needed here"
                                     : " is not defined" +
                                           text::did_you_mean(name.text, outline_.names())));
  }

  void add_level(const PrecedenceLine& line) {
    const Level level(grammar_.levels.size());
    grammar_.levels.push_back({line.fixity, line.span});
    for (const Term& term : line.tokens) {
      Token& token = grammar_.tokens[lexicon_.require(term)];
      Level& slot = line.fixity == Fixity::prefix ? token.prefix_level : token.level;
      if (slot.exists()) {
        text::fail(term.span, "redefinition",
                   spelling(term) + " has a precedence already; %prefix gives a prefix operator " +
                       "one of its own",
                   {text::note(grammar_.levels[slot].span, "it is given here")});
      }
      slot = level;
    }
  }

  void add_preference(const PreferenceLine& line) {
    Preference preference{rule_named(line.winner), {}, {}, line.span};
    if (line.loser) preference.loser = rule_named(*line.loser);
    if (line.loser && line.loser->text == line.winner.text) {
      text::fail(line.loser->span, "directive",
                 fmt::format("a rule cannot win over itself; did you mean %longest {}?",
                             line.winner.text));
    }
    for (const Term& term : line.before) preference.before.insert(lexicon_.require(term));
    if (preference.winner.exists() && (!line.loser || preference.loser.exists())) {
      grammar_.preferences.push_back(std::move(preference));
    }
  }

  const Document& document_;
  const Outline& outline_;
  Lexicon lexicon_;
  std::vector<Symbol> symbols_;  // for each definition that becomes a rule
  Grammar grammar_;
};

}  // namespace

std::optional<Grammar> resolve(const Document& document, const std::optional<std::string>& start,
                               text::Diagnostics& diagnostics) {
  const Outline names = outline(document, start, diagnostics);
  if (text::has_errors(diagnostics)) return std::nullopt;
  Grammar grammar = Resolver(document, names, lexicon(document, names, diagnostics)).run();
  check_well_formed(grammar, diagnostics);
  if (text::has_errors(diagnostics)) return std::nullopt;
  return grammar;
}

}  // namespace readback::grammar

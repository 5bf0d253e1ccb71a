#include "grammar/resolve.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "grammar/binding.hpp"
#include "grammar/differences.hpp"
#include "grammar/idle_directives.hpp"
#include "grammar/lexicon.hpp"
#include "grammar/outline.hpp"
#include "grammar/well_formed.hpp"
#include "text/words.hpp"

namespace readback::grammar {
namespace {

class Resolver {
 public:
  Resolver(const Document& document, const Outline& outline, text::Diagnostics& diagnostics)
      : document_(document),
        outline_(outline),
        diagnostics_(diagnostics),
        lexicon_(lexicon(document, outline)) {}

  Grammar run() && {
    grammar_.tokens = lexicon_.tokens;
    grammar_.lexemes = std::move(lexicon_.lexemes);
    for (const PrecedenceLine& line : document_.precedence) add_level(line);
    add_rules();
    for (const PreferenceLine& line : document_.preferences) add_preference(line);
    for (const Symbol symbol : rules_named(document_.flat_rules)) {
      grammar_.rules[symbol - grammar_.tokens.size()].flat = true;
    }
    for (const Name& name : document_.first_wins) {
      if (const Symbol rule = rule_named(name); rule.exists())
        grammar_.first_wins.emplace(rule, name.span);
    }
    if (!document_.picks.empty()) {
      text::blame(document_.picks.back().span, [&] {
        enforce_limit(document_.picks.size(), limits::kPicks, "symbols to pick");
      });
    }
    for (const Term& term : document_.picks) {
      const bool is_token = term.kind == Term::Kind::literal || lexicon_.find(term).exists() ||
                            lexicon_.is_dormant(term);
      const Symbol symbol = is_token ? lexicon_.require(term) : rule_named({term.text, term.span});
      if (symbol.exists()) grammar_.picks.push_back({symbol, term.span});
    }
    for (const Name& name : document_.starts) grammar_.start_names.push_back(name.text);
    add_layout();
    grammar_.reads_bytes = document_.reads_bytes;
    grammar_.is_scannerless = document_.is_scannerless;
    grammar_.allows_conflicts = document_.allows_conflicts;
    report_idle_directives(document_, outline_, lexicon_, grammar_, diagnostics_);
    return std::move(grammar_);
  }

 private:
  using Expression = regular::Expression;

  void add_rules() {
    std::vector<const Definition*> definitions;
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (!outline_.reached[index] || outline_.lexical[index]) continue;
      definitions.push_back(&document_.definitions[index]);
      regular::find_part(definitions.back()->expression, [&](const Expression& part) {
        if (is_difference(part)) grammar_.tokens.push_back({"difference", part.span, {}, {}, {}});
        return false;
      });
    }
    for (const Definition* definition : definitions) {
      symbols_.emplace(definition->name.text, Symbol(grammar_.tokens.size() + symbols_.size()));
    }
    grammar_.start = symbols_.at(document_.definitions[outline_.start].name.text);
    for (const Definition* definition : definitions) grammar_.rules.push_back(rule_of(*definition));
    work_out_differences(grammar_, Symbol(lexicon_.tokens.size()),
                         document_.is_scannerless ? nullptr : &diagnostics_);
    for (const std::uint32_t index : indices(definitions)) {
      Rule& rule = grammar_.rules[index];
      rule.expression = text::blame(rule.span, [&] { return regular::unrolled(rule.expression); });
      put_in_members(rule);
      if (!rule.diagram) rule.set_marks(marks_of(*definitions[index]));
    }
  }

  Expression symbols_for(const Term& term) const {
    const auto spelled = lexicon_.spelled_out.find(&term);
    if (spelled != lexicon_.spelled_out.end()) return spelled->second;
    const Symbol token = lexicon_.find(term);
    return regular::leaf(regular::RangeSet(token.exists() ? token : symbols_.at(term.text)),
                         term.span);
  }

  Rule rule_of(const Definition& definition) const {
    Rule rule{definition.name.text, definition.name.span, {}, definition.diagram};
    rule.is_imported = definition.is_imported;
    rule.is_derived = definition.is_derived;
    rule.is_yaccs = definition.is_yaccs();
    rule.expression = regular::substitute(definition.expression, [&](const Expression& leaf) {
      const Term& term = document_.term_of(leaf);
      if (term.kind == Term::Kind::literal && lexicon_.spelled_out.contains(&term)) {
        rule.spelled_literals.push_back({term.text, term.span});
      }
      Expression symbols = symbols_for(term);
      symbols.label = leaf.label;
      return symbols;
    });
    if (!rule.diagram) return rule;
    for (regular::RangeSet& letters : rule.diagram->automaton.letters) {
      const Expression symbols = symbols_for(document_.terms[letters.least()]);
      if (!symbols.is_leaf())
        text::fail(symbols.span, "syntax", "a move can read only one character");
      letters = symbols.letters;
    }
    return rule;
  }

  void put_in_members(Rule& rule) const {
    const auto members_for = [&](const regular::RangeSet& written) {
      return grammar_.letters(rule.written.emplace_back(written.least()));
    };
    rule.expression = regular::substitute(rule.expression, [&](Expression leaf) {
      leaf.letters = members_for(leaf.letters);
      return leaf;
    });
    if (!rule.diagram) return;
    for (regular::RangeSet& letters : rule.diagram->automaton.letters)
      letters = members_for(letters);
  }

  std::vector<PrecedenceMark> marks_of(const Definition& definition) const {
    std::vector<PrecedenceMark> marks;
    for (const std::optional<Term>& term : definition.precedence_of_alternatives) {
      PrecedenceMark& mark = marks.emplace_back();
      if (term || !definition.unmarked_alternatives_decide) mark.level = Level();
      if (!term) continue;
      mark.name = spelling(*term);
      mark.span = term->span;
      if (levels_.contains(mark.name)) {
        mark.level = levels_.at(mark.name);
      } else if (definition.unmarked_alternatives_decide && mark.name != kNoPrecedence) {
        text::fail(term->span, "undefined", mark.name + " has no precedence");
      }
    }
    return marks;
  }

  /// None for a rule that the start rule does not reach.
  Symbol rule_named(const Name& name) const {
    const auto found = outline_.definitions.find(name.text);
    if (found != outline_.definitions.end() && !outline_.lexical[found->second]) {
      return symbols_.contains(name.text) ? symbols_.at(name.text) : Symbol();
    }
    const bool is_token =
        found != outline_.definitions.end() || outline_.tokens.contains(name.text);
    text::fail(name.span, "undefined",
               name.text + (is_token ? " is a token, and a rule is needed here"
                                     : " is not defined" +
                                           text::did_you_mean(name.text, outline_.names())));
  }

  std::vector<Symbol> rules_named(const std::vector<Name>& names) const {
    std::vector<Symbol> rules;
    for (const Name& name : names) {
      if (const Symbol rule = rule_named(name); rule.exists()) rules.push_back(rule);
    }
    return rules;
  }

  /// A precedence line may name what is no token, for `%prec` to refer to. yacc's may name
  /// anything.
  bool may_be_no_token(const Term& term) const {
    return std::ranges::any_of(document_.definitions, [&](const Definition& definition) {
      return std::ranges::any_of(definition.precedence_of_alternatives, [&](const auto& mark) {
        return !definition.unmarked_alternatives_decide || (mark && mark->text == term.text);
      });
    });
  }

  void add_level(const PrecedenceLine& line) {
    const Level level(grammar_.levels.size());
    grammar_.levels.push_back({line.fixity, line.span, line.is_yaccs});
    for (const Term& term : line.tokens) {
      if (line.fixity != Fixity::prefix || !levels_.contains(spelling(term)))
        levels_[spelling(term)] = level;
      const Symbol symbol = lexicon_.find(term);
      if (!symbol.exists() && !may_be_no_token(term)) {
        diagnostics_.push_back(text::warning(term.span, "undefined", lexicon_.why_not_found(term)));
      }
      if (!symbol.exists()) continue;
      Token& token = grammar_.tokens[symbol];
      Level& slot = line.fixity == Fixity::prefix ? token.prefix_level : token.level;
      if (slot.exists()) {
        text::fail(term.span, "redefinition",
                   spelling(term) +
                       " has a precedence already; %prefix gives a prefix operator one of its own",
                   {text::note(grammar_.levels[slot].span, "it is given here")});
      }
      slot = level;
    }
  }

  void add_preference(const PreferenceLine& line) {
    Preference preference{rule_named(line.winner), {}, lexicon_.require(line.before), line.span};
    if (line.loser) preference.loser = rule_named(*line.loser);
    if (line.loser && line.loser->text == line.winner.text) {
      text::fail(line.loser->span, "directive",
                 fmt::format("a rule cannot win over itself; did you mean %longest {}?",
                             line.winner.text));
    }
    if (preference.before.empty() && !line.before.empty()) return;
    if (preference.winner.exists() && (!line.loser || preference.loser.exists())) {
      grammar_.preferences.push_back(std::move(preference));
    }
  }

  void add_layout() {
    Layout& layout = grammar_.layout;
    if (const auto& indentation = document_.indentation) {
      layout.newline = lexicon_.require(indentation->tokens[0]);
      layout.indent = lexicon_.require(indentation->tokens[1]);
      layout.dedent = lexicon_.require(indentation->tokens[2]);
      for (const std::uint32_t i : indices(indentation->brackets)) {
        const Symbol bracket = lexicon_.require(indentation->brackets[i]);
        if (bracket.exists()) (i % 2 == 0 ? layout.openers : layout.closers).insert(bracket);
      }
    }
    if (const auto& insertion = document_.insertion) {
      layout.inserted = lexicon_.require(insertion->token);
      const BitSet triggers = lexicon_.require(insertion->others);
      if (layout.inserted.exists()) layout.triggers = triggers;
    }
    if (document_.end_marker) layout.end_marker = lexicon_.require(*document_.end_marker);
    if (const auto& omission = document_.omission) {
      const Omission line{
          lexicon_.require(omission->token),
          omission->others.empty() ? BitSet{kEndOfInput} : lexicon_.require(omission->others),
          omission->span};
      if (line.token.exists() && !line.before.empty()) grammar_.omission = line;
    }
  }

  const Document& document_;
  const Outline& outline_;
  text::Diagnostics& diagnostics_;
  Lexicon lexicon_;
  std::map<std::string, Symbol> symbols_;  // of the rules
  std::map<std::string, Level> levels_;    // by the spellings of tokens
  Grammar grammar_;
};

}  // namespace

std::optional<Grammar> resolve(const Document& document, const std::optional<std::string>& start,
                               text::Diagnostics& diagnostics) {
  if (text::has_errors(diagnostics)) return std::nullopt;
  const Document bound = apply_binding(document, diagnostics);
  const Outline names = outline(bound, start, diagnostics);
  if (text::has_errors(diagnostics)) return std::nullopt;
  Grammar grammar = Resolver(bound, names, diagnostics).run();
  check_well_formed(grammar, diagnostics);
  if (text::has_errors(diagnostics)) return std::nullopt;
  return grammar;
}

}  // namespace readback::grammar

#include "notation/native_writer.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "notation/filling.hpp"
#include "notation/native_lowering.hpp"
#include "notation/native_patterns.hpp"

namespace readback::notation {
namespace {

class NativeWriter {
 public:
  explicit NativeWriter(const grammar::Document& document) : document_(document) {}

  std::string run() && {
    write_names("%start", document_.starts);
    write_tokens();
    write_layout();
    write_settlements();
    if (!out_.empty() && !document_.definitions.empty()) out_ += '\n';
    for (const grammar::Definition& definition : document_.definitions) {
      write_rule(definition.replaces ? "%replace " : "", definition);
    }
    for (const grammar::Definition& restated : document_.labellings)
      write_rule("%label ", restated);
    return std::move(out_);
  }

 private:
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Words = WordList;

  static std::string word_of(const grammar::Term& term) {
    return term.kind == grammar::Term::Kind::literal ? grammar::quote(term.text) : term.text;
  }

  static Words with_terms(Words words, const std::vector<grammar::Term>& terms) {
    words.reserve(words.size() + terms.size());
    for (const grammar::Term& term : terms) words.push_back(word_of(term));
    return words;
  }

  void fill(const std::string& start, const Words& words) { out_ += filled(start, words); }

  void write_names(const std::string& directive, const std::vector<grammar::Name>& names) {
    Words words;
    words.reserve(names.size());
    for (const grammar::Name& name : names) words.push_back(name.text);
    if (!words.empty()) fill(directive, words);
  }

  static std::string pattern_of(const grammar::Pattern& pattern) {
    return text::blame(pattern.span, [&] { return write_pattern(pattern); });
  }

  static bool is_just_a_rule(const grammar::TokenDeclaration& token) {
    return !token.pattern && !token.skipped && !token.condition;
  }

  /// Tokens that are just rules share a line, and so do the patterns of one token.
  void write_declarations() {
    const std::vector<grammar::TokenDeclaration>& tokens = document_.tokens;
    for (auto first = tokens.begin(); first != tokens.end();) {
      const auto last = std::find_if(first + 1, tokens.end(), [&](const auto& token) {
        return !token.is_further && !(is_just_a_rule(*first) && is_just_a_rule(token));
      });
      Words words;
      if (first->subject && first->pattern) words = {word_of(*first->subject), "="};
      for (auto token = first; token != last; ++token) {
        if (token->is_further) words.emplace_back("|");
        words.push_back(token->pattern ? pattern_of(*token->pattern) : word_of(*token->subject));
      }
      if (const auto& condition = first->condition) {
        words.push_back((condition->wanted ? "before " : "not before ") +
                        write_pattern(condition->characters));
      }
      const char* const skipping = first->joins ? "%join" : "%skip";
      fill(first->skipped ? skipping : "%token", words);
      first = last;
    }
  }

  void write_relation(const char* directive, const char* word,
                      const std::optional<grammar::TokenRelation>& relation) {
    if (!relation) return;
    Words words{word_of(relation->token)};
    if (!relation->others.empty()) words.emplace_back(word);
    fill(directive, with_terms(words, relation->others));
  }

  void write_layout() {
    write_relation("%insert", "after", document_.insertion);
    write_relation("%omit", "before", document_.omission);
    if (const auto& indentation = document_.indentation) {
      Words words = with_terms({}, indentation->tokens);
      if (!indentation->brackets.empty()) words.emplace_back("outside");
      fill("%indentation", with_terms(words, indentation->brackets));
    }
    if (document_.end_marker) fill("%end", {word_of(*document_.end_marker)});
  }

  void write_tokens() {
    if (document_.is_scannerless) out_ += "%scannerless\n";
    if (document_.reads_bytes) out_ += "%bytes\n";
    write_names("%external", document_.external_tokens);
    write_declarations();
    for (const grammar::Exclusion& exclusion : document_.exclusions) {
      fill("%exclude", {write_pattern(exclusion.characters), "from", exclusion.part.text, "in",
                        exclusion.rule.text});
    }
    for (const grammar::TokenRelation& soft : document_.soft_keywords) {
      Words words = with_terms({}, soft.others);
      words.push_back("as " + word_of(soft.token));
      fill("%soft", words);
    }
    if (document_.skips_nothing) out_ += "%skip none\n";

    Words scope;
    if (document_.all_ignore_case) scope.emplace_back("all");
    if (!scope.empty() && !document_.case_exceptions.empty()) scope.emplace_back("except");
    scope = with_terms(scope, document_.case_exceptions);
    if (!scope.empty()) fill("%ignorecase", scope);
  }

  void write_settlements() {
    for (const grammar::PrecedenceLine& line : document_.precedence) {
      if (!line.tokens.empty()) fill(directive_of(line.fixity), with_terms({}, line.tokens));
    }
    for (const grammar::PreferenceLine& line : document_.preferences) {
      Words words{line.winner.text};
      if (line.loser) words.insert(words.end(), {"over", line.loser->text});
      if (!line.before.empty()) words.emplace_back("before");
      fill(line.loser ? "%prefer" : "%longest", with_terms(words, line.before));
    }
    if (const auto& expected = document_.expected_conflicts) {
      out_ += fmt::format("%expect {} {}\n", expected->counts.shift_reduce,
                          expected->counts.reduce_reduce);
    }
    write_names("%flat", document_.flat_rules);
    if (document_.allows_conflicts) out_ += "%glr\n";
    if (!document_.picks.empty()) fill("%pick", with_terms({}, document_.picks));
    write_names("%first", document_.first_wins);
  }

  void write_rule(const char* directive, const grammar::Definition& definition) {
    const std::string name = directive + definition.name.text;
    std::vector<Words> alternatives = definition.diagram
                                          ? std::vector<Words>{words_of(*definition.diagram)}
                                          : alternatives_of(definition);
    alternatives.back().emplace_back(".");
    out_ += filled_rule(name, "=", "|", alternatives);
  }

  std::vector<Words> alternatives_of(const grammar::Definition& definition) const {
    const auto& marks = definition.precedence_of_alternatives;
    const Expression& right = definition.expression;
    const bool is_choice =
        is_bare(right, Kind::choice) && marks.size() != 1 && !right.parts.empty();
    std::vector<Words> alternatives;
    for (const Expression& part : is_choice ? std::span(right.parts) : std::span(&right, 1)) {
      const std::size_t index = alternatives.size();
      Words& words = alternatives.emplace_back();
      add_items(part, words);
      if (index < marks.size() && marks[index]) words.push_back("%prec " + word_of(*marks[index]));
    }
    return alternatives;
  }

  Words words_of(const grammar::StateDiagram& diagram) const {
    const regular::Automaton& automaton = diagram.automaton;
    const auto state = [&](regular::State number) { return diagram.states[number].text; };
    Words words{"%automaton", "start " + state(0) + ";", "final"};
    for (const regular::State final : automaton.finals) words.push_back(state(final));
    for (const regular::Move& move : automaton.moves) {
      words.back() += ";";
      std::string& clause = words.emplace_back(state(move.from) + " ");
      if (!move.is_epsilon()) {
        clause += word_of(document_.terms[automaton.letters[move.position].least()]) + " ";
      }
      clause += state(move.to);
    }
    return words;
  }

  static bool is_bare(const Expression& expression, Kind kind) {
    return expression.kind == kind && expression.label.empty();
  }

  /// What stands between brackets.
  void add_body(const Expression& expression, Words& words) const {
    if (!is_bare(expression, Kind::choice)) return add_items(expression, words);
    for (const Expression& alternative : expression.parts) {
      if (&alternative != expression.parts.data()) words.emplace_back("|");
      add_items(alternative, words);
    }
  }

  void add_items(const Expression& expression, Words& words) const {
    if (!is_bare(expression, Kind::sequence)) return add_item(expression, words);
    for (const Expression& part : expression.parts) add_items(part, words);
  }

  void add_item(const Expression& item, Words& words) const {
    const std::size_t first = words.size();
    const auto enclose = [&](const char* opener, const Expression& body, const char* closer) {
      words.emplace_back(opener);
      add_body(body, words);
      words.emplace_back(closer);
    };
    if (item.kind == Kind::choice && item.parts.empty()) {
      words.push_back(write_pattern(item));  // it matches nothing at all
    } else if (item.is_leaf()) {
      words.push_back(word_of(document_.term_of(item)));
    } else if (item.kind == Kind::option) {
      enclose("[", item.parts[0], "]");
    } else if (item.kind != Kind::repeat) {
      Expression body = item;
      body.label.clear();
      enclose("(", body, ")");
    } else if (item.least == 0) {
      enclose("{", item.parts[0], "}");
    } else if (is_bare(item.parts[0], Kind::leaf)) {
      words.push_back(word_of(document_.term_of(item.parts[0])) + "+");
    } else {
      enclose("(", item.parts[0], ")+");
    }
    if (!item.label.empty()) words[first].insert(0, item.label + ":");
  }

  const grammar::Document& document_;
  std::string out_;
};

}  // namespace

std::string write_native(const grammar::Document& document) {
  return write_as_it_stands(in_native_terms(document, native_vocabulary()));
}

std::string write_as_it_stands(const grammar::Document& document) {
  return NativeWriter(document).run();
}

const char* directive_of(grammar::Fixity fixity) {
  switch (fixity) {
    case grammar::Fixity::left: return "%left";
    case grammar::Fixity::right: return "%right";
    case grammar::Fixity::prefix: return "%prefix";
    case grammar::Fixity::nonassoc: return "%nonassoc";
    default: return "%precedence";
  }
}

}  // namespace readback::notation

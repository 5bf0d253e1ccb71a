#include "transform/transform.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "notation/native_lowering.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"
#include "transform/factoring.hpp"
#include "transform/left_recursion.hpp"

namespace readback::transform {
namespace {

/// Puts rewritten rules back into their document.
class Restorer {
 public:
  Restorer(grammar::Document& document, const grammar::Outline& outline, const Rules& rules,
           text::Diagnostics& diagnostics)
      : document_(document), rules_(rules), diagnostics_(diagnostics), used_(find_used(outline)) {
    for (const Letter letter : IdRange<Letter>(0, rules.size())) {
      const Entry& entry = rules[letter];
      if (!entry.is_rule) continue;
      families_[entry.definition].push_back(letter);
      if (!entry.is_new) letters_[entry.term.text] = letter;
    }
  }

  void run() && {
    check_precedence();
    carry_over_preferences();
    const auto is_gone = [&](const auto& named) {
      warn_if_rewritten({named.text, named.span}, named.span);
      return !is_kept({named.text, named.span});
    };
    std::erase_if(document_.picks, [&](const grammar::Term& term) {
      return term.kind == grammar::Term::Kind::name && is_gone(term);
    });
    std::erase_if(document_.first_wins, is_gone);
    std::vector<grammar::Name> flat;
    for (const grammar::Name& name : document_.flat_rules) append(flat, heirs_of(name));
    document_.flat_rules = std::move(flat);

    std::vector<grammar::Definition> definitions;
    for (const std::uint32_t index : indices(document_.definitions)) {
      const grammar::Definition& original = document_.definitions[index];
      if (!families_.contains(index)) definitions.push_back(original);
      for (const Letter rule : families_[index]) {
        if (!used_[rule]) continue;
        definitions.push_back(rules_[rule].is_changed ? definition_of(rule) : original);
      }
    }
    document_.definitions = std::move(definitions);
  }

 private:
  /// A rule that was put in wherever it stood is no longer needed.
  std::vector<bool> find_used(const grammar::Outline& outline) const {
    std::set<std::uint32_t> needed{outline.start};
    for (const grammar::Name& name : document_.starts) {
      needed.insert(outline.definitions.at(name.text));
    }
    for (const std::uint32_t index : indices(document_.definitions)) {
      if (outline.reached[index] && !outline.lexical[index]) continue;
      needed.insert(outline.uses[index].begin(), outline.uses[index].end());
    }
    std::vector<Letter> roots;
    for (const Letter letter : IdRange<Letter>(0, rules_.size())) {
      const Entry& entry = rules_[letter];
      if (!entry.is_new && needed.contains(entry.definition)) roots.push_back(letter);
    }
    return reachable(rules_.uses(), roots);
  }

  grammar::Definition definition_of(Letter rule) {
    const Entry& entry = rules_[rule];
    const auto to_term = [&](const Expression& leaf) {
      return document_.mention(rules_[leaf.letter()].term);
    };
    return {{entry.term.text, entry.term.span}, regular::substitute(entry.right, to_term), {}};
  }

  bool is_rewritten(const grammar::Name& name) const {
    const auto found = letters_.find(name.text);
    return found != letters_.end() && (rules_[found->second].is_changed || !used_[found->second]);
  }

  /// The rules that now do the work of the one named.
  std::vector<grammar::Name> heirs_of(const grammar::Name& name) const {
    if (!letters_.contains(name.text)) return {name};
    std::vector<grammar::Name> heirs;
    for (const Letter rule : families_.at(rules_[letters_.at(name.text)].definition)) {
      if (used_[rule]) heirs.push_back({rules_[rule].term.text, name.span});
    }
    return heirs;
  }

  bool is_kept(const grammar::Name& name) const {
    return !letters_.contains(name.text) || used_[letters_.at(name.text)];
  }

  void warn_if_rewritten(const grammar::Name& name, text::Span directive) {
    if (!is_rewritten(name)) return;
    diagnostics_.push_back(
        text::warning(directive, "directive-changed",
                      name.text + " is rewritten, so this may settle other choices than it did"));
  }

  void carry_over_preferences() {
    std::vector<grammar::PreferenceLine> lines;
    for (const grammar::PreferenceLine& line : document_.preferences) {
      warn_if_rewritten(line.loser && is_rewritten(*line.loser) ? *line.loser : line.winner,
                        line.span);
      if (line.loser) {
        if (is_kept(line.winner) && is_kept(*line.loser)) lines.push_back(line);
        continue;
      }
      for (grammar::Name& heir : heirs_of(line.winner)) {
        lines.emplace_back(line).winner = std::move(heir);
      }
    }
    document_.preferences = std::move(lines);
  }

  bool is_single_symbol(Letter letter) const {
    return std::ranges::all_of(alternatives_of(rules_[letter].right),
                               [](const Items& items) { return items.size() <= 1; });
  }

  /// Precedence is at work in a rule that has an operator, itself or in a rule that only names
  /// some.
  void check_precedence() {
    std::set<std::string> operators;
    for (const grammar::PrecedenceLine& line : document_.precedence) {
      for (const grammar::Term& term : line.tokens) operators.insert(grammar::spelling(term));
    }
    const Graph uses = rules_.uses();
    std::vector<bool> has_operator(rules_.size());
    std::set<std::uint32_t> affected;
    for (const auto& component : components(uses)) {
      for (const Letter letter : component) {
        const Entry& entry = rules_[letter];
        has_operator[letter] = operators.contains(grammar::spelling(entry.term)) ||
                               std::ranges::any_of(uses[letter], [&](Letter used) {
                                 return has_operator[used] && is_single_symbol(used);
                               });
        if (!entry.is_changed) continue;
        const auto& marks = document_.definitions[entry.definition].precedence_of_alternatives;
        if (has_operator[letter] || !marks.empty()) affected.insert(entry.definition);
      }
    }
    if (affected.empty()) return;
    std::vector<std::string> names;
    names.reserve(affected.size());
    for (const std::uint32_t index : affected) {
      names.push_back(text::visible(document_.definitions[index].name.text));
    }
    diagnostics_.push_back(
        text::warning(document_.precedence.front().span, "directive-changed",
                      fmt::format("precedence no longer means the same in {}, once rewritten",
                                  text::listed(names, "and")),
                      {text::note("a rule for each level of precedence keeps the grouping")}));
  }

  grammar::Document& document_;
  const Rules& rules_;
  text::Diagnostics& diagnostics_;
  std::vector<bool> used_;
  std::map<std::uint32_t, std::vector<Letter>> families_;  // a definition's rule, then its new ones
  std::map<std::string, Letter> letters_;                  // of the author's rules
};

}  // namespace

grammar::Document rewrite(grammar::Document document, const std::optional<std::string>& start,
                          Steps steps, text::Diagnostics& diagnostics) {
  if (start) {
    std::erase_if(document.starts, [&](const grammar::Name& name) { return name.text == *start; });
    document.starts.insert(document.starts.begin(), {*start, {}});
  }
  document = notation::in_native_terms(document, notation::native_vocabulary());
  text::Diagnostics known;
  const grammar::Outline outline = grammar::outline(document, {}, known);
  Rules rules(document, outline);
  if (steps.left_recursion) remove_left_recursion(rules);
  if (steps.common_prefixes) factor_prefixes(rules);
  Restorer(document, outline, rules, diagnostics).run();
  return document;
}

}  // namespace readback::transform

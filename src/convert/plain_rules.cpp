#include "convert/plain_rules.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <span>
#include <utility>

#include "support/sorted.hpp"

namespace readback::convert {
namespace {

class Flattener {
 public:
  Flattener(const Division& division, FreshNames& fresh)
      : division_(division), document_(division.annex), fresh_(fresh) {}

  /// A rule that a directive names has to stay.
  void find_operator_rules() {
    std::set<std::string> operators;
    for (const grammar::PrecedenceLine& line : document_.precedence) {
      for (const Term& term : line.tokens) operators.insert(grammar::spelling(term));
    }
    std::map<std::string, const Expression*> lists;
    for (const grammar::Definition& rule : division_.rules) {
      if (!rule.unmarked_alternatives_decide) lists[rule.name.text] = &rule.expression;
    }
    for (const grammar::PreferenceLine& line : document_.preferences) {
      lists.erase(line.winner.text);
      if (line.loser) lists.erase(line.loser->text);
    }
    for (const auto* names : {&document_.starts, &document_.flat_rules, &document_.first_wins}) {
      for (const grammar::Name& name : *names) lists.erase(name.text);
    }
    for (const Term& pick : document_.picks) lists.erase(pick.text);
    const auto is_no_operator = [&](const Expression& part) {
      if (!part.is_leaf()) return part.kind != Kind::choice;
      const std::string name = grammar::spelling(document_.term_of(part));
      return !operators.contains(name) && !operator_rules_.contains(name);
    };
    for (bool grows = true; std::exchange(grows, false);) {
      for (const auto& [name, list] : lists) {
        if (regular::find_part(*list, is_no_operator) != nullptr) continue;
        grows = operator_rules_.emplace(name, list).second || grows;
      }
    }
  }

  std::vector<PlainRule> run() && {
    std::vector<PlainRule> rules;
    for (const grammar::Definition& definition : division_.rules) {
      if (operator_rules_.contains(definition.name.text)) continue;
      owner_ = definition.name.text;
      rules.push_back(flattened(definition));
      append(rules, std::exchange(helpers_, {}));
    }
    return rules;
  }

 private:
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using Term = grammar::Term;
  using Symbols = std::vector<std::pair<Term::Kind, std::string>>;
  using Sequences = std::vector<Symbols>;

  static constexpr std::size_t kMostSequences = 64;

  PlainRule flattened(const grammar::Definition& definition) {
    const auto& marks = definition.precedence_of_alternatives;
    const Expression& right = definition.expression;
    const bool is_choice = right.kind == Kind::choice && marks.size() != 1;
    const auto parts = is_choice ? std::span(right.parts) : std::span(&right, 1);
    PlainRule rule{owner_, {}};
    for (const std::uint32_t index : indices(parts)) {
      add_to(rule, sequences_of(parts[index]), marks.empty() ? std::nullopt : marks[index]);
    }
    return rule;
  }

  static void add_to(PlainRule& rule, const Sequences& sequences, const std::optional<Term>& mark) {
    std::set<Symbols> seen;
    for (const Symbols& symbols : sequences) {
      if (!seen.insert(symbols).second) continue;
      rule.alternatives.push_back({{}, mark});
      for (const auto& [kind, text] : symbols) {
        rule.alternatives.back().symbols.push_back({kind, text, {}, {}});
      }
    }
  }

  Sequences sequences_of(const Expression& expression) {
    if (expression.is_leaf()) {
      const Term& term = document_.term_of(expression);
      const auto list = operator_rules_.find(grammar::spelling(term));
      if (list != operator_rules_.end()) return sequences_of(*list->second);
      return {Symbols{{term.kind, term.text}}};
    }
    if (expression.kind == Kind::sequence) return product_of(expression.parts);
    Sequences all;
    for (const Expression& part : expression.parts) append(all, sequences_of(part));
    if (expression.kind == Kind::choice) return all;
    const bool may_be_empty = std::erase(all, Symbols()) > 0 || expression.least == 0;
    if (expression.kind == Kind::repeat && !all.empty()) all = {helper_for(all, true)};
    if (may_be_empty) all.insert(all.begin(), Symbols());
    return all;
  }

  Sequences product_of(const std::vector<Expression>& parts) {
    Sequences heads(1);
    for (const Expression& part : parts) {
      Sequences tails = sequences_of(part);
      if (tails.size() > 1 && heads.size() * tails.size() > kMostSequences) {
        tails = {helper_for(tails, false)};
      }
      Sequences longer;
      for (const Symbols& head : heads) {
        for (const Symbols& tail : tails) append(longer.emplace_back(head), tail);
      }
      heads = std::move(longer);
    }
    return heads;
  }

  /// Equal parts share one, since two would conflict wherever both could start.
  Symbols helper_for(const Sequences& body, bool repeats) {
    const auto [entry, is_new] = made_.try_emplace({body, repeats});
    if (!is_new) return entry->second;
    const std::string name = fresh_(owner_ + (repeats ? "_list" : "_part"));
    entry->second = {{Term::Kind::name, name}};
    Sequences all = body;
    for (const Symbols& symbols : body) {
      if (repeats) append(all.emplace_back(entry->second), symbols);
    }
    add_to(helpers_.emplace_back(PlainRule{name, {}}), all, {});
    return entry->second;
  }

  const Division& division_;
  const grammar::Document& document_;
  FreshNames& fresh_;
  std::map<std::string, const Expression*> operator_rules_;
  std::map<std::pair<Sequences, bool>, Symbols> made_;
  std::string owner_;
  std::vector<PlainRule> helpers_;  // of the owner
};

}  // namespace

std::vector<PlainRule> plain_rules(const Division& division, bool inline_operators,
                                   FreshNames& fresh) {
  Flattener flattener(division, fresh);
  if (inline_operators) flattener.find_operator_rules();
  return std::move(flattener).run();
}

}  // namespace readback::convert

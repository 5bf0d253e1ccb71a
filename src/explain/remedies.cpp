#include "explain/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "explain/lost_rules.hpp"
#include "explain/wording.hpp"
#include "support/graph.hpp"
#include "support/sorted.hpp"
#include "text/report.hpp"

namespace readback::explain {
namespace {

/// The rules whose ends the parser would have to recognise too early.
BitSet ending_rules(const Cause& cause) {
  BitSet rules{cause.rule(1)};
  if (cause.kind != "shift/red") rules.insert(cause.rule(0));
  return rules;
}

BitSet all_rules(const grammar::Grammar& author) {
  BitSet rules;
  for (const Symbol rule : author.rule_symbols()) rules.insert(rule);
  return rules;
}

/// The rules that the start rule no longer reaches after the change.
BitSet rules_left_unused(const grammar::Grammar& author, const Change& change) {
  Graph uses(author.symbol_count());
  for (const Symbol symbol : author.rule_symbols()) {
    const auto changed = change.rules.find(symbol);
    if (changed == change.rules.end()) {
      for (const Symbol used : author.rule(symbol).written) uses[symbol].push_back(used);
      continue;
    }
    for (const regular::Expression* leaf : regular::leaves(changed->second))
      uses[symbol].push_back(leaf->letter());
  }
  const std::vector<bool> is_reached = reachable(uses, {author.start});
  BitSet unused;
  for (const Symbol symbol : author.rule_symbols()) {
    if (!is_reached[symbol]) unused.insert(symbol);
  }
  return unused;
}

std::string inlining_advice(const grammar::Grammar& author, const BitSet& inlined,
                            const Change& change) {
  // A rule that stands only in differences is not reached before the change either.
  const BitSet unused = rules_left_unused(author, change) - rules_left_unused(author, {});
  std::string loss;
  if (unused == inlined) {
    loss = unused.size() == 1 ? " (it is then never built)" : " (they are then never built)";
  } else if (!unused.empty()) {
    loss = fmt::format(" ({})", never_built(author, unused));
  }
  return fmt::format("Write {} out in place{}{}", rule_list(author, inlined), loss,
                     change.flat.empty() ? ", which puts the decision off"
                                         : ", and give up the structure that is in doubt");
}

}  // namespace

Remedies::Remedies(Workshop& workshop, const lr::Construction& construction,
                   const std::vector<Cause>& causes, const BitSet& ambiguous_rules)
    : workshop_(workshop),
      construction_(construction),
      ambiguous_rules_(ambiguous_rules),
      trial_cost_(workshop.parser.machine.transitions().size() + workshop.parser.actions.size()),
      rulings_(workshop) {
  for (const Cause& cause : causes) symptoms_.merge(symptoms_of(cause));
}

std::set<Remedies::Symptom> Remedies::symptoms_of(const Cause& cause) {
  std::set<Symptom> symptoms;
  const bool shifts = cause.kind == "shift/red";
  for (const std::uint32_t token : cause.tokens) {
    symptoms.emplace(shifts, cause.rule(shifts ? 1 : 0), cause.rule(1), token);
  }
  return symptoms;
}

Advice Remedies::find(const Cause& cause, bool is_ambiguity, Steps& steps) const {
  const auto loses_input = [](const Remedy& each) { return each.price && each.price->lost_input; };
  Advice advice;
  std::vector<Remedy>& found = advice.remedies;
  if (is_ambiguity) advice = by_directive(cause, steps);
  if (!found.empty() && !loses_input(found.front())) return advice;
  std::optional<Remedy> rewrite = by_inlining(cause, steps);
  if (!is_ambiguity && (!rewrite || loses_input(*rewrite))) advice = by_directive(cause, steps);
  if (!rewrite || (loses_input(*rewrite) && !found.empty())) return advice;
  if (found.size() == 1) found.clear();
  found.insert(found.begin(), std::move(*rewrite));
  return advice;
}

/// The best, and then the best of those that oppose it.
Advice Remedies::by_directive(const Cause& cause, Steps& steps) const {
  Advice advice;
  std::vector<Remedy> cures;
  const auto best = [&] { return std::ranges::min_element(cures, {}, &Remedy::rank); };
  for (Proposal& proposal : propose_directives(workshop_, cause)) {
    const bool is_wanted = cures.empty() || proposal.opposes(best()->proposal);
    if (!can_try(steps)) {
      if (is_wanted && rulings_.are_safe_from(proposal.change))
        cures.push_back({std::move(proposal), {}});
    } else if (is_wanted || best()->rank() > 0) {
      Trial trial = attempt(cause, proposal.change, steps);
      advice.spares_precedence = advice.spares_precedence || trial.overrides_precedence;
      if (trial.price) cures.push_back({std::move(proposal), std::move(trial.price)});
    }
  }
  if (cures.empty()) return advice;
  const Remedy first = *best();
  advice.remedies.push_back(first);
  std::erase_if(cures, [&](const Remedy& each) { return !each.proposal.opposes(first.proposal); });
  // Of equals the later one is a `%prefer`, which shows the contrast better than `%longest`.
  std::ranges::reverse(cures);
  if (!cures.empty()) advice.remedies.push_back(*best());
  return advice;
}

/// First only in the rules that have the next token behind the rule that ends.
std::optional<Remedy> Remedies::by_inlining(const Cause& cause, Steps& steps) const {
  const cfg::Grammar& grammar = workshop_.subject.grammar;
  const Phrases& phrases = workshop_.phrases;
  BitSet users;
  for (const std::uint32_t rule : ending_rules(cause)) {
    for (const Use use : phrases.uses(Symbol(rule))) {
      const auto after = phrases.after(use);
      if (!after.empty() && phrases.first(after.front()).intersects(cause.tokens)) {
        users.insert(grammar.rule_of(use.production));
      }
    }
  }
  if (std::optional<Remedy> remedy = by_inlining(cause, users, steps)) return remedy;
  return by_inlining(cause, all_rules(workshop_.subject.author), steps);
}

/// The conflict may only move to the end of the user, which is then written out in its turn.
std::optional<Remedy> Remedies::by_inlining(const Cause& cause, BitSet users, Steps& steps) const {
  constexpr int kRounds = 3;
  const grammar::Grammar& author = workshop_.subject.author;
  Change change;
  BitSet inlined;
  BitSet inner = ending_rules(cause);
  for (int round = 0; round < kRounds && can_try(steps); ++round) {
    const BitSet found = inline_rules(author, inner, users, change);
    if (found.empty()) break;
    inlined.insert_all(found);
    const Trial trial = attempt(cause, change, steps);
    if (trial.price) return Remedy{{change, inlining_advice(author, inlined, change)}, trial.price};
    inner = trial.ending_rules;
    users = all_rules(author);
  }
  return std::nullopt;
}

Remedies::Trial Remedies::attempt(const Cause& cause, const Change& change, Steps& steps) const {
  steps.take(trial_cost_);
  const Subject& old = workshop_.subject;
  const grammar::Grammar author = change.applied_to(old.author);
  std::optional<cfg::Grammar> grammar;
  std::optional<lr::Parser> parser;
  try {
    grammar = cfg::represent(author, old.right_parts);
    const Budget budget{4 * std::size_t{workshop_.parser.machine.state_count()} + 1000, {}};
    parser = lr::construct(author, *grammar, construction_, budget);
  } catch (const text::Failure&) {
    return {};
  } catch (const LimitExceeded&) {
    return {};
  }
  const Subject subject{author, old.scanner, *grammar, old.right_parts};
  Workshop workshop(subject, workshop_.samples, *parser);

  Trial trial;
  const std::set<Symptom> own = symptoms_of(cause);
  const auto is_bad = [&](const Symptom& each) {
    return own.contains(each) || !symptoms_.contains(each);
  };
  for (const Cause& left : find_causes(workshop, ambiguous_rules_ - change.flat)) {
    if (std::ranges::any_of(symptoms_of(left), is_bad)) {
      trial.ending_rules.insert_all(ending_rules(left));
    }
  }
  if (!trial.ending_rules.empty()) return trial;
  trial.overrides_precedence = !rulings_.are_kept_by(change, workshop);
  if (trial.overrides_precedence) return trial;

  if (!lost_rules_) lost_rules_ = find_lost_rules(old.grammar, workshop_.parser);
  Price price = find_price(change, workshop_, *lost_rules_, workshop, steps);
  if (!price.lost_rules.contains(author.start)) trial.price = std::move(price);
  return trial;
}

}  // namespace readback::explain

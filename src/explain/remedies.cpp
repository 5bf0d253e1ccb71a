#include "explain/remedies.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "cfg/first_follow.hpp"
#include "explain/losses.hpp"
#include "text/report.hpp"
#include "text/words.hpp"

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

std::string inlining_advice(const grammar::Grammar& author, const BitSet& inlined,
                            const Change& change) {
  std::vector<std::string> names;
  for (const std::uint32_t rule : inlined) names.push_back(author.spelling(Symbol(rule)));
  return fmt::format("Write {} out in place{}", text::listed(names, "and"),
                     change.flat.empty() ? ", which puts the decision off"
                                         : ", and give up the structure that is in doubt");
}

}  // namespace

Remedies::Remedies(const Workshop& workshop, const lr::Construction& construction,
                   const std::vector<Cause>& causes, const BitSet& ambiguous_rules)
    : workshop_(workshop),
      construction_(construction),
      ambiguous_rules_(ambiguous_rules),
      trial_cost_(workshop.parser.machine.transitions().size() + workshop.parser.actions.size()),
      directives_count_(!cfg::find_idle_recursion(workshop.subject.grammar).exists()) {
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

std::optional<Remedy> Remedies::find(const Cause& cause, bool is_ambiguity, Steps& steps) const {
  std::optional<Remedy> directive;
  if (is_ambiguity) directive = by_directive(cause, steps);
  if (directive && !directive->lost_input) return directive;
  if (std::optional<Remedy> rewrite = by_inlining(cause, steps)) return rewrite;
  return is_ambiguity ? directive : by_directive(cause, steps);
}

std::optional<Remedy> Remedies::by_directive(const Cause& cause, Steps& steps) const {
  if (!directives_count_) return std::nullopt;
  std::optional<Remedy> lossy;
  for (Proposal& proposal : propose_directives(workshop_, cause)) {
    if (!can_try(steps)) return lossy ? lossy : Remedy{std::move(proposal), false};
    const Trial trial = attempt(cause, proposal.change, steps);
    if (!trial.cures) continue;
    if (!trial.lost_input) return Remedy{std::move(proposal)};
    if (!lossy) lossy = {std::move(proposal), true, trial.lost_input};
  }
  return lossy;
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
    if (trial.cures) return Remedy{{change, inlining_advice(author, inlined, change)}};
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
  trial.cures = trial.ending_rules.empty();
  if (!trial.cures) return trial;

  Directives added;
  for (const std::uint32_t i : indices(change.levels)) {
    added.levels.insert(size32(old.author.levels) + i);
  }
  if (!change.preferences.empty()) added.preferences.insert(size32(old.author.preferences));
  Steps share(steps, 8 * limits::kLossSteps);
  const std::vector<Loss> losses = find_losses(workshop, added, share);
  if (!losses.empty()) trial.lost_input = losses.front().input;
  return trial;
}

}  // namespace readback::explain

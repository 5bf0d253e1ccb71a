#include "explain/predictive.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "explain/lost_rules.hpp"
#include "explain/price.hpp"
#include "explain/wording.hpp"
#include "ll/conflicts.hpp"

namespace readback::explain {
namespace {

/// Whether the parser still has a choice about a handle of the rule.
bool is_in_doubt(const StandIn& stand_in, Symbol rule) {
  return std::ranges::any_of(stand_in.parser.decisions.contests, [&](const lr::Contest& contest) {
    return contest.settlement.is_conflict() &&
           std::ranges::any_of(contest.settlement.winners, [&](std::uint32_t winner) {
             const lr::Action& action = contest.rivals[winner];
             return !action.is_shift() &&
                    stand_in.subject.grammar.rule_of(action.production) == rule;
           });
  });
}

class LongestAdviser {
 public:
  LongestAdviser(const Subject& subject, const ll::Table& table, const Budget& budget)
      : subject_(subject),
        samples_(subject.author, subject.scanner),
        author_(as_predicted(subject.author, table)),
        budget_{std::min(budget.max_states, kMostStates), {}},
        before_(StandIn::build(subject, samples_, author_, budget_)) {
    if (before_) lost_before_ = find_lost_rules(subject.grammar, before_->parser);
  }

  void advise(Symbol rule, Diagnostic& diagnostic) {
    const Change change{{}, {{rule, {}, {}, {}}}, {}, {}};
    if (!change.can_be_written(author_)) return;
    const auto [known, is_new] = prices_.try_emplace(rule);
    if (is_new) known->second = attempt(rule, change);
    if (known->second && known->second->lost_rules.contains(author_.start)) return;
    diagnostic.finding->remedy = change.lines(author_);
    diagnostic.notes.push_back(
        remedy_note(fmt::format("Let {} always go on{}", author_.spelling(rule),
                                caveat(author_, known->second, false)),
                    diagnostic.finding->remedy));
  }

 private:
  static constexpr std::size_t kMostStates = 10'000;

  std::optional<Price> attempt(Symbol rule, const Change& change) {
    if (!before_) return std::nullopt;
    const lr::Parser& parser = before_->parser;
    if (!steps_.take(parser.machine.transitions().size() + parser.actions.size()))
      return std::nullopt;
    const grammar::Grammar changed = change.applied_to(author_);
    const std::unique_ptr<StandIn> after = StandIn::build(subject_, samples_, changed, budget_);
    if (!after) return std::nullopt;
    Price price = find_price(change, before_->workshop, lost_before_, after->workshop, steps_);
    if (!price.lost_input && is_in_doubt(*after, rule)) price.search_gave_up = true;
    return price;
  }

  const Subject& subject_;
  const Samples samples_;
  const grammar::Grammar author_;
  const Budget budget_;
  const std::unique_ptr<StandIn> before_;
  BitSet lost_before_;
  Steps steps_{limits::kRemedySteps / 4};
  std::map<Symbol, std::optional<Price>> prices_;
};

}  // namespace

grammar::Grammar as_predicted(grammar::Grammar author, const ll::Table& table) {
  author.settling = grammar::Settling::none;
  for (grammar::Token& token : author.tokens) token.level = {};
  const std::vector<grammar::Preference> all = std::exchange(author.preferences, {});
  for (const std::uint32_t index : table.preferences) author.preferences.push_back(all[index]);
  return author;
}

StandIn::StandIn(const Subject& alike, const Samples& samples, const Budget& budget)
    : subject(alike),
      parser(lr::construct(alike.author, alike.grammar, {lr::Method::automatic, 1}, budget)),
      workshop(subject, samples, parser) {}

std::unique_ptr<StandIn> StandIn::build(const Subject& predicted, const Samples& samples,
                                        const grammar::Grammar& author, const Budget& budget) {
  try {
    const Subject alike{author, predicted.scanner, predicted.grammar, predicted.right_parts};
    return std::make_unique<StandIn>(alike, samples, budget);
  } catch (const LimitExceeded&) {
    return nullptr;
  }
}

void report_conflicts(const Subject& subject, const ll::Table& table, const Budget& budget,
                      const BitSet& ambiguous_rules, text::Diagnostics& diagnostics) {
  std::optional<LongestAdviser> adviser;
  const auto advise = [&](Symbol rule, Diagnostic& diagnostic) {
    if (!adviser) adviser.emplace(subject, table, budget);
    adviser->advise(rule, diagnostic);
  };
  ll::report_conflicts(subject.author, subject.grammar, table, ambiguous_rules, advise,
                       diagnostics);
}

}  // namespace readback::explain

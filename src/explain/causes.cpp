#include "explain/causes.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "support/graph.hpp"
#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::explain {
namespace {

using SpotKey = std::tuple<std::uint32_t, regular::Position, std::optional<cfg::Role>>;

SpotKey key_of(const Spot& spot) {
  return {spot.rule, spot.opens ? kNone : spot.position, spot.role};
}

class CauseFinder {
 public:
  CauseFinder(Workshop& workshop, const BitSet& ambiguous_rules)
      : workshop_(workshop),
        grammar_(workshop.subject.grammar),
        ambiguous_rules_(ambiguous_rules) {}

  std::vector<Cause> run() && {
    for (const lr::Contest& contest : workshop_.parser.decisions.contests) {
      // Of many rivals each is paired with a few, which is enough to link them all.
      constexpr std::size_t kPartners = 4;
      const std::vector<std::uint32_t>& winners = contest.settlement.winners;
      for (std::size_t j = 1; j < winners.size(); ++j) {
        for (std::size_t i = 0; i < std::min(j, kPartners); ++i) {
          add(contest, contest.rivals[winners[i]].production,
              contest.rivals[winners[j]].production);
        }
      }
    }
    return gathered();
  }

 private:
  void add(const lr::Contest& contest, ProductionId first, ProductionId second) {
    const auto rank = [&](ProductionId id) {
      const Spot spot = id.exists() ? spot_of(grammar_, id) : Spot();
      return std::tuple(id.exists(), spot.role == cfg::Role::uce, spot.opens,
                        id.exists() ? kNone - grammar_.productions[id].positions.size() : 0,
                        std::uint32_t{id});
    };
    if (rank(second) < rank(first)) std::swap(first, second);
    const Spot ending = spot_of(grammar_, second);
    if (first.exists() && grammar_.rule_of(first) == ending.rule &&
        ambiguous_rules_.contains(ending.rule)) {
      return;
    }
    const StateId state(contest.pattern.front());
    for (const std::uint32_t token : next_tokens(workshop_.parser, contest)) {
      const Spot other = first.exists() ? spot_of(grammar_, first) : going_on(state, Symbol(token));
      Cause::Member& member = members_[{key_of(ending), key_of(other), first, second}];
      member.spots = {other, ending};
      member.clash.actions = {first, second};
      member.clash.tokens.insert(token);
      if (member.clash.states.empty() || member.clash.states.back() != state) {
        member.clash.states.push_back(state);
      }
    }
  }

  /// The spot that leads to the token in the nearest rule that has read something already.
  Spot going_on(StateId state, Symbol token) {
    const auto [known, is_new] = shifts_.try_emplace({state, token});
    if (!is_new) return known->second;
    const StateSet states = workshop_.stacks.set_of({state});
    std::vector<std::pair<Symbol, Spot>> queue{{token, {grammar_.start(), kNone, {}}}};
    BitSet seen;
    for (std::size_t next = 0; next < queue.size(); ++next) {
      const auto [symbol, inner] = queue[next];
      for (const Use use : workshop_.stacks.parents(states, symbol, steps_)) {
        if (use.production == cfg::kAcceptProduction) return known->second = inner;
        const cfg::Production& production = grammar_.productions[use.production];
        Spot spot = inner;
        if (grammar_.is_visible(symbol)) {
          spot = {grammar_.origin(production.left), production.positions[use.index], {}};
        }
        if (use.index > 0) {
          spot.follows_operand = use.index == 1 && !grammar_.is_token(production.right.front()) &&
                                 starts_rule(grammar_, production.left);
          return known->second = spot;
        }
        if (seen.insert(production.left)) queue.emplace_back(production.left, spot);
      }
    }
    return known->second = queue.back().second;
  }

  std::vector<Cause> gathered() {
    std::vector<Cause::Member> members;
    members.reserve(members_.size());
    Graph links(members_.size());
    std::map<std::tuple<std::size_t, SpotKey, SpotKey>, std::uint32_t> first_with;
    for (auto& entry : members_) {
      const std::uint32_t index = size32(members);
      const std::array<Spot, 2>& spots = members.emplace_back(std::move(entry.second)).spots;
      for (const std::size_t side : indices(spots)) {
        const SpotKey rule{spots[1 - side].rule, kNone, spots[1 - side].role};
        const std::uint32_t other =
            first_with.try_emplace({side, key_of(spots[side]), rule}, index).first->second;
        links[index].push_back(other);
        links[other].push_back(index);
      }
    }
    std::vector<Cause> causes;
    for (std::vector<std::uint32_t>& component : components(links)) {
      std::ranges::sort(component);
      Cause& cause = causes.emplace_back();
      for (const std::uint32_t index : component) {
        cause.tokens.insert_all(members[index].clash.tokens);
        cause.members.push_back(std::move(members[index]));
      }
      const auto [first, second] = cause.members.front().clash.actions;
      cause.kind = lr::conflict_kind(grammar_, {{{}, first, {}}, {{}, second, {}}});
    }
    return causes;
  }

  Workshop& workshop_;
  const cfg::Grammar& grammar_;
  const BitSet& ambiguous_rules_;
  Steps steps_{limits::kSearchSteps};
  HashMap<std::pair<StateId, Symbol>, Spot> shifts_;
  std::map<std::tuple<SpotKey, SpotKey, std::uint32_t, std::uint32_t>, Cause::Member> members_;
};

}  // namespace

bool starts_rule(const cfg::Grammar& grammar, Symbol symbol) {
  return grammar.is_visible(symbol) || grammar.nonterminal(symbol).state == 0;
}

text::Span Spot::span(const grammar::Grammar& author) const {
  const grammar::Rule& written = author.rule(rule);
  return position == kNone ? written.span : written.occurrences()[position].span;
}

Spot spot_of(const cfg::Grammar& grammar, ProductionId reduction) {
  const cfg::Production& production = grammar.productions[reduction];
  const cfg::Nonterminal& left = grammar.nonterminal(production.left);
  const regular::Position last = production.positions.empty() ? kNone : production.positions.back();
  Spot spot{left.rule, left.after == kNone ? last : left.after, grammar.role(reduction)};
  spot.opens = spot.role == cfg::Role::rb && left.state == 0 && left.after == kNone;
  return spot;
}

const Cause::Member* Cause::member_at(const Parting& parting) const {
  const auto found = std::ranges::find_if(members, [&](const Member& member) {
    return member.clash.tokens.contains(parting.token) &&
           std::ranges::is_permutation(member.clash.actions, parting.actions);
  });
  return found == members.end() ? nullptr : &*found;
}

BitSet next_tokens(const lr::Parser& parser, const lr::Contest& contest) {
  BitSet tokens;
  for (const cfg::Word word : contest.lookahead) tokens.insert(parser.words.at(word, 0));
  return tokens;
}

std::vector<Cause> find_causes(Workshop& workshop, const BitSet& ambiguous_rules) {
  return CauseFinder(workshop, ambiguous_rules).run();
}

}  // namespace readback::explain

#include "lr/yacc_conflicts.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "cfg/representation.hpp"
#include "lr/construct.hpp"
#include "support/sorted.hpp"

namespace readback::lr {
namespace {

/// The actions that compete in one state.
struct Row {
  BitSet shifts;
  std::map<ProductionId, BitSet> reductions;
};

class Counter {
 public:
  Counter(const grammar::Grammar& author, const Budget& budget)
      : author_(author),
        grammar_(cfg::represent(author, std::ranges::all_of(author.rules, cfg::is_bnf)
                                            ? cfg::RightParts::plain
                                            : cfg::RightParts::glushkov)),
        parser_(construct(author, grammar_, {Method::lalr, 1, MachineKind::canonical}, budget)),
        rows_(parser_.machine.state_count()),
        result_{{}, std::vector<BitSet>(author.symbol_count())} {
    for (const Contest& contest : parser_.decisions.contests) {
      const Settlement& settlement = contest.settlement;
      for (const std::uint32_t rival : indices(contest.rivals)) {
        if (settlement.preferences.empty() || contains(settlement.winners, rival))
          add(contest.rivals[rival], contest.lookahead);
      }
    }
    const Symbol zero = author.omitted_at_end();
    if (!zero.exists()) return;
    for (const Action& action : parser_.actions.listed) {
      if (action.is_shift() || grammar_.role(action.production) == cfg::Role::plain)
        add(action, parser_.actions.sets[action.lookahead] & BitSet{kEndOfInput, zero});
    }
  }

  YaccConflicts run() && {
    std::vector<StateId> reached{kStartState};
    BitSet seen{kStartState};
    for (std::size_t next = 0; next < reached.size(); ++next) {
      const BitSet removed = count(std::move(rows_[reached[next]]));
      for (const TransitionId id : parser_.machine.transitions_from(reached[next])) {
        const Transition& transition = parser_.machine[id];
        if (!removed.contains(transition.symbol) && seen.insert(transition.to))
          reached.push_back(transition.to);
      }
    }
    return std::move(result_);
  }

 private:
  void add(const Action& action, const BitSet& tokens) {
    Row& row = rows_[top_state(grammar_, parser_.machine, action)];
    (action.is_shift() ? row.shifts : row.reductions[action.production]).insert_all(tokens);
  }

  /// Token 0 is the end of the input.
  BitSet with_one_end(BitSet tokens) const {
    const Symbol zero = author_.omitted_at_end();
    if (zero.exists() && tokens.contains(kEndOfInput)) {
      tokens = tokens - BitSet{kEndOfInput};
      tokens.insert(zero);
    }
    return tokens;
  }

  /// Returns the tokens whose shifts precedence removes.
  BitSet count(Row row) {
    std::vector<std::pair<ProductionId, BitSet>> reductions(row.reductions.begin(),
                                                            row.reductions.end());
    std::ranges::stable_sort(reductions, [&](const auto& one, const auto& other) {
      return is_earlier(author_, grammar_, one.first, other.first);
    });
    BitSet shifts = with_one_end(row.shifts);
    for (auto& [production, tokens] : reductions) {
      tokens = with_one_end(std::move(tokens));
      apply_precedence(grammar_.productions[production].level, tokens, shifts);
    }
    BitSet reduced;
    BitSet shared = shifts;
    for (const auto& [production, tokens] : reductions) {
      result_.counts.reduce_reduce += size32(tokens & reduced);
      shared.insert_all(tokens & reduced);
      reduced.insert_all(tokens);
    }
    result_.counts.shift_reduce += size32(shifts & reduced);
    for (const auto& [production, tokens] : reductions)
      result_.contested[grammar_.rule_of(production)].insert_all(tokens & shared);
    return row.shifts - shifts;
  }

  void apply_precedence(grammar::Level behind, BitSet& reduced, BitSet& shifted) const {
    BitSet not_reduced;
    BitSet not_shifted;
    for (const std::uint32_t token : reduced& shifted) {
      const auto [shifts, reduces] = by_levels(author_, behind, author_.tokens[token].level);
      if (!shifts) not_shifted.insert(token);
      if (!reduces) not_reduced.insert(token);
    }
    reduced = reduced - not_reduced;
    shifted = shifted - not_shifted;
  }

  const grammar::Grammar& author_;
  cfg::Grammar grammar_;
  Parser parser_;
  std::vector<Row> rows_;
  YaccConflicts result_;
};

}  // namespace

YaccConflicts conflicts_as_in_yacc(const grammar::Grammar& author, const Budget& budget) {
  return Counter(author, budget).run();
}

}  // namespace readback::lr

#include "explain/runs.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

#include "support/sorted.hpp"

namespace readback::explain {

/// The graph of the parser's configurations on one input. Stacks are shared, so runs that meet go
/// on as one. A grammar with idle recursion has endless stacks of rules that matched nothing, so
/// configurations with few of those come first.
class Runs::Exploration {
 public:
  Exploration(Runs& runs, const std::vector<Symbol>& input, bool overrule)
      : runs_(runs), input_(input), overrule_(overrule), words_(input.size()) {
    for (const std::uint32_t at : indices(input)) {
      cfg::Word word = runs.words_.empty();
      for (std::size_t next = at; next == at || !runs.words_.is_complete(word); ++next) {
        words_[at].push_back(word = runs.words_.extend(word, input[next]));
      }
    }
    configurations_.intern({kNone, kNone});
    add_move(kNone, {entries_.intern({kNone, {}, lr::kStartState, 0, 0}), 0}, {}, nullptr);
  }

  bool is_finished() const { return agenda_.empty(); }
  bool accepts() const { return arrivals_[kAccepted] != kNone; }
  bool was_refused() const { return refused_; }

  void step() {
    const std::uint32_t index = agenda_.pop();
    const std::uint32_t here = moves_[index].to;
    if (arrivals_[here] != kNone) return;
    arrivals_[here] = index;
    if (here == kAccepted) return;

    const auto [top, at] = configurations_[here];
    const Symbol symbol = entries_[top].symbol;
    if (symbol.exists() && runs_.parser_.decisions.forced[symbol].exists()) {
      take(here, runs_.parser_.decisions.forced[symbol], nullptr);
      return;
    }
    const lr::Situation* const situation = deciding_situation(top, at);
    if (situation == nullptr) return;
    for (const lr::Choice& choice : situation->choices) {
      if (!applies(runs_.parser_.decisions.sets[choice.lookahead], at)) continue;
      if (choice.kind == lr::Choice::Kind::shift || choice.kind == lr::Choice::Kind::reduce) {
        take(here, choice.production, nullptr);
      } else if (moves_[index].overruled == 0) {
        refused_ = true;
      }
    }
    if (overrule_) take_losers(here, *situation);
  }

  std::optional<Overruled> first_overruled() const {
    std::optional<Overruled> first;
    for (const Move* move = &moves_[arrivals_[kAccepted]]; move->from != kNone;
         move = &moves_[arrivals_[move->from]]) {
      if (move->against != nullptr) first = {move->against, move->action, token_at(move->from)};
    }
    return first;
  }

  std::optional<TwoRuns> two_runs(const std::function<bool(const Parting&)>& wanted) const {
    const std::vector<std::uint32_t> onward = ways_to_acceptance();
    const auto succeeds = [&](const Move& move) {
      return move.to == kAccepted || onward[move.to] != kNone;
    };
    for (auto one = moves_.begin(); one != moves_.end(); ++one) {
      for (auto other = one + 1; other != moves_.end() && other->from == one->from; ++other) {
        const Parting parting{{one->action, other->action}, token_at(one->from)};
        if (succeeds(*one) && succeeds(*other) && wanted(parting)) {
          return TwoRuns{parting, {run_through(*one, onward), run_through(*other, onward)}};
        }
      }
    }
    return std::nullopt;
  }

  std::optional<Run> run_taking(std::size_t read, cfg::ProductionId action,
                                cfg::ProductionId rival) const {
    const std::vector<std::uint32_t> onward = ways_to_acceptance();
    BitSet contested;
    for (const Move& move : moves_) {
      if (move.from != kNone && move.action == rival && configurations_[move.from].second == read) {
        contested.insert(move.from);
      }
    }
    for (const Move& move : moves_) {
      if (move.from != kNone && move.action == action && contested.contains(move.from) &&
          (move.to == kAccepted || onward[move.to] != kNone)) {
        return run_through(move, onward);
      }
    }
    return std::nullopt;
  }

  /// Asks `look` ever more seldom while the graph grows, until it finds something.
  template <class Look>
  auto search(Steps& steps, const Look& look) -> decltype(look()) {
    for (std::size_t stretch = 128; !is_finished() && !steps.spent(); stretch *= 2) {
      for (std::size_t i = 0; i < stretch && !is_finished() && steps.take(); ++i) step();
      if (!accepts()) continue;
      if (auto found = look()) return found;
    }
    return std::nullopt;
  }

 private:
  static constexpr std::uint32_t kAccepted = 0;

  struct Entry {
    std::uint32_t below;
    Symbol symbol;
    lr::StateId state;
    std::uint32_t height;
    std::uint32_t empties;  ///< how many entries up to this one have no tokens

    bool operator==(const Entry&) const = default;
    std::size_t hash() const { return hash_of(below, symbol, empties); }
  };

  /// The top of the stack, and the number of tokens read.
  using Configuration = std::pair<std::uint32_t, std::uint32_t>;

  struct Move {
    std::uint32_t from;
    std::uint32_t to;
    cfg::ProductionId action;
    const lr::Contest* against;  ///< whose settlement it goes against, if any
    std::uint32_t overruled;     ///< how many moves up to this one do that
  };

  Symbol token_at(std::uint32_t configuration) const {
    return input_[configurations_[configuration].second];
  }

  bool applies(const BitSet& lookahead, std::uint32_t at) const {
    return std::ranges::any_of(words_[at], [&](auto word) { return lookahead.contains(word); });
  }

  const lr::Situation* deciding_situation(std::uint32_t top, std::uint32_t at) const {
    const lr::Decisions& decisions = runs_.parser_.decisions;
    const lr::Situation* deciding = nullptr;
    auto found = decisions.situations.begin();
    for (lr::Pattern pattern; top != kNone; top = entries_[top].below) {
      pattern.push_back(entries_[top].state);
      found = std::partition_point(found, decisions.situations.end(),
                                   [&](const auto& each) { return each.pattern < pattern; });
      if (found == decisions.situations.end() || found->pattern.size() < pattern.size() ||
          !std::equal(pattern.begin(), pattern.end(), found->pattern.begin())) {
        break;
      }
      const auto is_open = [&](const lr::Choice& choice) {
        return applies(decisions.sets[choice.lookahead], at);
      };
      if (found->pattern == pattern && std::ranges::any_of(found->choices, is_open)) {
        deciding = &*found;
      }
      pattern.push_back(entries_[top].symbol);
    }
    return deciding;
  }

  void take_losers(std::uint32_t here, const lr::Situation& situation) {
    const auto found = runs_.contests_.find(situation.pattern);
    if (found == runs_.contests_.end()) return;
    for (const lr::Contest* const contest : found->second) {
      if (!applies(contest->lookahead, configurations_[here].second)) continue;
      for (const std::uint32_t index : indices(contest->rivals)) {
        if (contains(contest->settlement.winners, index)) continue;
        take(here, contest->rivals[index].production, contest);
      }
    }
  }

  void take(std::uint32_t here, cfg::ProductionId action, const lr::Contest* against) {
    auto [top, at] = configurations_[here];
    const Entry& old = entries_[top];
    Symbol symbol = input_[at];
    if (action.exists()) {
      const cfg::Production& production = runs_.grammar_.productions[action];
      for (std::size_t count = production.right.size(); count > 0; --count) {
        top = entries_[top].below;
      }
      symbol = production.left;
    } else if (symbol == kEndOfInput) {
      add_move(here, configurations_[kAccepted], action, against);
      return;
    }
    const Entry& below = entries_[top];
    const bool is_empty =
        action.exists() && old.height - below.height == old.empties - below.empties;
    const Entry entry{top, symbol, runs_.parser_.machine.go(below.state, symbol), below.height + 1,
                      below.empties + (is_empty ? 1 : 0)};
    add_move(here, {entries_.intern(entry), action.exists() ? at : at + 1}, action, against);
  }

  void add_move(std::uint32_t from, Configuration to, cfg::ProductionId action,
                const lr::Contest* against) {
    const std::uint32_t overruled =
        (from == kNone ? 0 : moves_[arrivals_[from]].overruled) + (against != nullptr ? 1 : 0);
    const std::uint32_t empties = to.first == kNone ? 0 : entries_[to.first].empties;
    agenda_.push(std::uint64_t{overruled} << 32U | empties, size32(moves_));
    moves_.push_back({from, configurations_.intern(to), action, against, overruled});
    arrivals_.resize(configurations_.size(), kNone);
  }

  /// For each configuration, its first move on a shortest way to acceptance.
  std::vector<std::uint32_t> ways_to_acceptance() const {
    std::vector<std::vector<std::uint32_t>> into(configurations_.size());
    for (const std::uint32_t index : IdRange<std::uint32_t>(1, moves_.size())) {
      into[moves_[index].to].push_back(index);
    }
    std::vector<std::uint32_t> onward(into.size(), kNone);
    std::vector<std::uint32_t> queue{kAccepted};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      for (const std::uint32_t index : into[queue[next]]) {
        const std::uint32_t from = moves_[index].from;
        if (onward[from] != kNone) continue;
        onward[from] = index;
        queue.push_back(from);
      }
    }
    return onward;
  }

  Run run_through(const Move& middle, const std::vector<std::uint32_t>& onward) const {
    Run run;
    for (const Move* move = &middle; move->from != kNone; move = &moves_[arrivals_[move->from]]) {
      run.push_back(move->action);
    }
    std::ranges::reverse(run);
    for (std::uint32_t at = middle.to; at != kAccepted; at = moves_[onward[at]].to) {
      run.push_back(moves_[onward[at]].action);
    }
    return run;
  }

  const Runs& runs_;
  const std::vector<Symbol>& input_;
  bool overrule_;
  std::vector<std::vector<cfg::Word>> words_;  // at each place, the lookahead of each length
  Interner<Entry> entries_;
  Interner<Configuration> configurations_;
  std::vector<Move> moves_;              // those from one configuration stand together
  std::vector<std::uint32_t> arrivals_;  // for each configuration, the move that was first there
  Agenda<std::uint32_t> agenda_;
  bool refused_ = false;
};

Runs::Runs(const cfg::Grammar& grammar, const lr::Parser& parser)
    : grammar_(grammar), parser_(parser), words_(parser.words) {
  for (const lr::Contest& contest : parser.decisions.contests) {
    if (!contest.settlement.winners.empty()) contests_[contest.pattern].push_back(&contest);
  }
}

std::optional<TwoRuns> Runs::two_runs(const std::vector<Symbol>& input,
                                      const std::function<bool(const Parting&)>& wanted,
                                      Steps& steps) {
  Exploration exploration(*this, input, false);
  return exploration.search(steps, [&] { return exploration.two_runs(wanted); });
}

std::optional<Run> Runs::run_taking(const std::vector<Symbol>& input, std::size_t read,
                                    cfg::ProductionId action, cfg::ProductionId rival,
                                    Steps& steps) {
  Exploration exploration(*this, input, true);
  return exploration.search(steps, [&] { return exploration.run_taking(read, action, rival); });
}

bool Runs::accepts(const std::vector<Symbol>& input, Steps& steps) {
  Exploration exploration(*this, input, false);
  while (!exploration.is_finished() && !exploration.accepts() && steps.take()) exploration.step();
  return exploration.accepts();
}

std::optional<Overruled> Runs::loss(const std::vector<Symbol>& input, Steps& steps) {
  Exploration exploration(*this, input, true);
  while (!exploration.is_finished() && !exploration.was_refused() && steps.take()) {
    exploration.step();
    if (exploration.accepts()) return exploration.first_overruled();
  }
  return std::nullopt;
}

}  // namespace readback::explain

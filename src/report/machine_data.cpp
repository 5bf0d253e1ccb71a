// The LR machine as data for assets/machine.js.
//
// A large grammar has hundreds of thousands of items and moves, but few that differ: a thousand
// states can each start any of four hundred keywords. So a state's lists are cut into pieces that
// are likely to recur, and each piece, like each set of lookahead, is stored once.
#include <algorithm>
#include <map>
#include <tuple>

#include "inspect/item_lookaheads.hpp"
#include "report/sections.hpp"
#include "support/interner.hpp"

namespace readback::report {
namespace {

using Numbers = std::vector<std::uint32_t>;

class MachineEncoder {
 public:
  explicit MachineEncoder(inspect::Subject& subject)
      : subject_(subject),
        grammar_(subject.grammar),
        parser_(*subject.analysis.parser),
        machine_(parser_.machine) {}

  Json run() && {
    Json data{{"moves", moves()}, {"actions", actions()}, {"contests", contests()}};
    data["further"] = further();
    data["items"] = machine_.items.empty() ? Json() : items();
    data["rests"] = inspect::has_rests(subject_);
    data["blind"] = parser_.k == 0;
    for (const cfg::Production& production : grammar_.productions) {
      Numbers symbols{production.left};
      symbols.insert(symbols.end(), production.right.begin(), production.right.end());
      data["productions"].push_back(symbols);
    }
    data["pieces"] = std::vector<Numbers>(pieces_.begin(), pieces_.end());
    data["sets"] = Json::array();
    for (const BitSet& set : sets_) data["sets"].push_back(as_ranges(set));
    data["words"] = std::vector<Numbers>(words_.begin(), words_.end());
    return data;
  }

 private:
  /// By a symbol and a set, the entries that have these in common.
  using Groups = std::map<std::pair<std::uint32_t, std::uint32_t>, Numbers>;

  /// A word of one token keeps its number; the others are numbered on from the last token.
  std::uint32_t set_number(const cfg::Words& words, const BitSet& set) {
    if (words.k() == 1 && !set.contains(words.empty())) return sets_.intern(set);
    BitSet numbered;
    for (const cfg::Word word : set) {
      if (word < grammar_.token_count) {
        numbered.insert(word);
        continue;
      }
      const std::vector<Symbol> tokens = words.tokens(word);
      numbered.insert(grammar_.token_count + words_.intern({tokens.begin(), tokens.end()}));
    }
    return sets_.intern(std::move(numbered));
  }

  /// A piece and a set by turns.
  Numbers flattened(const Groups& groups) {
    Numbers out;
    for (const auto& [key, entries] : groups) {
      out.push_back(pieces_.intern(entries));
      out.push_back(key.second);
    }
    return out;
  }

  /// For each state, pieces that have a symbol and its state by turns.
  Json moves() {
    constexpr std::uint32_t kSymbolsInPiece = 32;
    Json all = Json::array();
    for (const lr::StateId state : machine_.states()) {
      std::map<std::uint32_t, Numbers> cut;
      for (const lr::TransitionId id : machine_.transitions_from(state)) {
        Numbers& piece = cut[machine_[id].symbol / kSymbolsInPiece];
        piece.insert(piece.end(), {machine_[id].symbol, machine_[id].to});
      }
      Numbers numbers;
      for (auto& entry : cut) numbers.push_back(pieces_.intern(std::move(entry.second)));
      all.push_back(numbers);
    }
    return all;
  }

  /// For each state, groups whose pieces have a production and its dot by turns.
  Json items() {
    inspect::ItemLookaheads lookaheads(subject_);
    Json all = Json::array();
    for (const lr::StateId state : machine_.states()) {
      Groups groups;
      for (const lr::Item& item : machine_.items[state]) {
        Numbers& piece = groups[{grammar_.productions[item.production].left,
                                 set_number(lookaheads.words(), lookaheads.of(state, item))}];
        piece.insert(piece.end(), {item.production, item.dot});
      }
      all.push_back(flattened(groups));
    }
    return all;
  }

  /// For each state, groups of the productions whose handles start there.
  Json actions() {
    Numbers sets;
    for (const BitSet& set : parser_.actions.sets) sets.push_back(set_number(parser_.words, set));
    std::vector<Groups> by_state(machine_.state_count());
    for (const lr::Action& action : lr::all_actions(grammar_, parser_.actions)) {
      if (action.is_shift()) continue;
      by_state[action.start][{grammar_.productions[action.production].left, sets[action.lookahead]}]
          .push_back(action.production);
    }
    Json all = Json::array();
    for (const Groups& groups : by_state) all.push_back(flattened(groups));
    return all;
  }

  /// A reduction is its production, and a shift is 0, the production that is never reduced.
  static std::uint32_t action_number(cfg::ProductionId production) {
    return production.exists() ? production : cfg::kAcceptProduction;
  }

  /// Each is a state, a set, the actions that are left, and those that directives overrule.
  Json contests() {
    std::map<std::tuple<std::uint32_t, Numbers, Numbers>, BitSet> merged;
    for (const lr::Contest& contest : parser_.decisions.contests) {
      Numbers winners;
      Numbers losers;
      for (const std::uint32_t index : indices(contest.rivals)) {
        const bool wins = std::ranges::count(contest.settlement.winners, index) > 0;
        (wins ? winners : losers).push_back(action_number(contest.rivals[index].production));
      }
      merged[{visible_top(grammar_, contest.pattern), winners, losers}].insert_all(
          contest.lookahead);
    }
    Json all = Json::array();
    for (const auto& [key, set] : merged) {
      const auto& [state, winners, losers] = key;
      all.push_back(Json::array({state, set_number(parser_.words, set), winners, losers}));
    }
    return all;
  }

  /// Where the automatic method looks further than the actions do: a state, a set and an action.
  Json further() {
    Json all = Json::array();
    if (subject_.settings.construction.method != lr::Method::automatic || parser_.k < 2) return all;
    std::map<std::pair<std::uint32_t, std::uint32_t>, BitSet> merged;
    for (const lr::Situation& situation : parser_.decisions.situations) {
      for (const lr::Choice& choice : situation.choices) {
        if (choice.kind == lr::Choice::Kind::error) continue;
        for (const cfg::Word word : parser_.decisions.sets[choice.lookahead]) {
          if (parser_.words.length(word) < 2) continue;
          merged[{visible_top(grammar_, situation.pattern), action_number(choice.production)}]
              .insert(word);
        }
      }
    }
    for (const auto& [key, set] : merged) {
      all.push_back(Json::array({key.first, set_number(parser_.words, set), key.second}));
    }
    return all;
  }

  inspect::Subject& subject_;
  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  const lr::Machine& machine_;
  Interner<Numbers> pieces_;
  Interner<BitSet> sets_;
  Interner<Numbers> words_;
};

}  // namespace

std::uint32_t visible_top(const cfg::Grammar& grammar, const lr::Pattern& pattern) {
  return pattern.size() > 2 && !grammar.is_visible(Symbol(pattern[1])) ? pattern[2] : pattern[0];
}

std::vector<std::uint32_t> as_ranges(const BitSet& set) {
  Numbers ranges;
  for (const std::uint32_t member : set) {
    if (ranges.empty() || ranges.back() + 1 != member) ranges.insert(ranges.end(), 2, member);
    ranges.back() = member;
  }
  return ranges;
}

Json machine_data(inspect::Subject& subject) { return MachineEncoder(subject).run(); }

}  // namespace readback::report

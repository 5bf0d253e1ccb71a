// The readback automata (§9.5). A state of one is a state of a right part within a state of the
// machine. `red` actions enter them, `rb` actions are their moves, and `uce` actions leave them.
#include <fmt/format.h>

#include <map>

#include "inspect/views.hpp"
#include "support/sorted.hpp"

namespace readback::inspect {
namespace {

class ReadbackWriter {
 public:
  explicit ReadbackWriter(Subject& subject)
      : subject_(subject), grammar_(subject.grammar), parser_(*subject.analysis.parser) {
    for (const lr::Contest& contest : parser_.decisions.contests) note_outcome(contest);
    const lr::Decisions decisions =
        lr::spelled_out(grammar_, parser_.machine, parser_.actions, parser_.decisions);
    for (const lr::Situation& situation : decisions.situations)
      note_choices(situation, decisions.sets);
    for (const lr::Action& action : lr::all_actions(grammar_, parser_.actions)) {
      if (action.is_shift() || !subject.shows(production(action).left)) continue;
      Place& place = places_[source(action)];
      const bool enters = grammar_.role(action.production) == cfg::Role::red;
      (enters ? place.entries : place.ways_on).push_back(action);
    }
  }

  std::vector<Diagram> diagrams() {
    std::map<Symbol, Diagram> by_rule;
    for (const auto& [spot, place] : places_) {
      by_rule[grammar_.origin(spot.first)].states.push_back(state(spot, place));
    }
    std::vector<Diagram> result;
    for (auto& [rule, diagram] : by_rule) {
      diagram.name = subject_.names.symbol(rule);
      result.push_back(std::move(diagram));
    }
    return result;
  }

 private:
  using Spot = std::pair<Symbol, lr::StateId>;
  using ActionKey = std::pair<lr::StateId, cfg::ProductionId>;

  struct Place {
    std::vector<lr::Action> entries;
    std::vector<lr::Action> ways_on;
  };

  const cfg::Production& production(const lr::Action& action) const {
    return grammar_.productions[action.production];
  }

  /// The symbol that an action pops, if any.
  Symbol popped(const lr::Action& action) const {
    return production(action).right.size() == 2 ? production(action).right.front() : Symbol();
  }

  Spot source(const lr::Action& action) const {
    if (production(action).right.empty()) return {production(action).left, action.start};
    const Symbol symbol = popped(action);
    return {production(action).right.back(),
            symbol.exists() ? parser_.machine.go(action.start, symbol) : action.start};
  }

  /// These have the longer words that the automatic method decides by, which actions have not.
  void note_choices(const lr::Situation& situation, const lr::SetPool& sets) {
    for (const lr::Choice& choice : situation.choices) {
      if (choice.kind != lr::Choice::Kind::reduce) continue;
      const std::size_t depth = 2 * grammar_.productions[choice.production].right.size();
      lookaheads_[{lr::StateId(situation.pattern[depth]), choice.production}].insert_all(
          sets[choice.lookahead]);
    }
  }

  void note_outcome(const lr::Contest& contest) {
    for (const std::uint32_t index : indices(contest.rivals)) {
      const ActionKey key{contest.rivals[index].start, contest.rivals[index].production};
      if (!contains(contest.settlement.winners, index)) {
        overruled_[key].insert_all(contest.lookahead);
        lookaheads_[key].insert_all(contest.lookahead);
      } else if (contest.settlement.is_conflict()) {
        conflicts_[key].insert_all(contest.lookahead);
      }
    }
  }

  Fact name(const Spot& spot) {
    return word_fact(fmt::format("{}@{}", subject_.names.symbol(spot.first).data.get<std::string>(),
                                 std::uint32_t{spot.second}));
  }

  /// Adds the action's lookahead, which the text has only if it `matters`.
  Fact qualified(Fact fact, const lr::Action& action, bool matters) {
    const auto add = [&](const char* key, const char* phrase, const BitSet& set, bool in_text) {
      Fact words = subject_.names.word_set(parser_.words, set);
      if (in_text) fact.text.append(phrase).append(words.text);
      fact.data[key] = std::move(words.data);
    };
    fact.data["production"] = std::uint32_t{action.production};
    const ActionKey key{action.start, action.production};
    if (parser_.k > 0) add("lookahead", " on ", lookaheads_[key], matters);
    if (overruled_.contains(key)) add("overruled", ", overruled on ", overruled_[key], true);
    if (conflicts_.contains(key)) add("conflict", ", conflict on ", conflicts_[key], true);
    return fact;
  }

  Diagram::State state(const Spot& spot, const Place& place) {
    Diagram::State result{name(spot), !place.entries.empty(), false, false, {}, {}};
    for (const lr::Action& action : place.entries) {
      result.conflict = result.conflict || conflicts_.contains({action.start, action.production});
      result.notes.emplace_back("red", qualified({"red", {}}, action, true));
    }
    // Lookahead matters where the stack leaves a choice. What pops nothing fits every stack.
    std::map<Spot, std::size_t> popping;
    for (const lr::Action& action : place.ways_on) ++popping[{popped(action), action.start}];
    const bool any_fits = popping.contains({Symbol(), spot.second});
    for (const lr::Action& action : place.ways_on) {
      result.conflict = result.conflict || conflicts_.contains({action.start, action.production});
      const std::size_t rivals =
          any_fits ? place.ways_on.size() : popping[{popped(action), action.start}];
      add_way_on(action, rivals > 1, result);
    }
    return result;
  }

  void add_way_on(const lr::Action& action, bool has_rivals, Diagram::State& state) {
    const Symbol left = production(action).left;
    if (grammar_.role(action.production) == cfg::Role::uce) {
      const Fact pushed = subject_.names.symbol(left);
      const std::uint32_t to = parser_.machine.go(action.start, left);
      const Fact exit{fmt::format("uce {} to {}", pushed.text, to),
                      {{"symbol", pushed.data}, {"goto", to}}};
      state.final = true;
      state.notes.emplace_back("uce", qualified(exit, action, has_rivals));
      return;
    }
    const Fact read =
        popped(action).exists() ? subject_.names.symbol(popped(action)) : Fact{"ε", {}};
    state.moves.push_back(
        {qualified({"rb " + read.text, {{"symbol", read.data}}}, action, has_rivals),
         name({left, action.start})});
  }

  Subject& subject_;
  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  std::map<Spot, Place> places_;
  std::map<ActionKey, BitSet> lookaheads_;
  std::map<ActionKey, BitSet> conflicts_;
  std::map<ActionKey, BitSet> overruled_;  // by a directive
};

}  // namespace

View readback_view(Subject& subject) {
  return {parser_heading(subject), {}, ReadbackWriter(subject).diagrams()};
}

}  // namespace readback::inspect

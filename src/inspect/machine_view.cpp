// The view of an LR machine: its items, or its right contexts.
#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <span>

#include "inspect/item_lookaheads.hpp"
#include "inspect/views.hpp"
#include "text/words.hpp"

namespace readback::inspect {
namespace {

Fact item_fact(Subject& subject, const lr::Item& item, bool is_rest) {
  const cfg::Production& production = subject.grammar.productions[item.production];
  const std::span<const Symbol> right = production.right;
  const Fact rest = subject.names.symbols(right.subspan(item.dot));
  const std::string tail = rest.data.empty() ? "•" : "• " + rest.text;
  if (is_rest) return {tail, {{"rest", rest.data}}};
  const Fact left = subject.names.symbol(production.left);
  const Fact read = subject.names.symbols(right.first(item.dot));
  return {fmt::format("{} → {}{}", left.text, read.data.empty() ? "" : read.text + " ", tail),
          {{"production", std::uint32_t{item.production}},
           {"left", left.data},
           {"read", read.data},
           {"rest", rest.data}}};
}

void add_lookahead(Fact& fact, const char* separator, Fact lookahead) {
  fact.text.append(separator).append(lookahead.text);
  fact.data["lookahead"] = std::move(lookahead.data);
}

void add_items(Subject& subject, const std::vector<bool>& shown, Diagram& diagram) {
  const lr::Machine& machine = subject.analysis.parser->machine;
  ItemLookaheads lookaheads(subject);
  for (const lr::StateId state : machine.states()) {
    if (!shown[state]) continue;
    std::vector<lr::Item> items = machine.items[state];
    std::ranges::stable_sort(items, {}, [](const lr::Item& item) { return item.dot == 0; });
    for (const lr::Item& item : items) {
      Fact fact = item_fact(subject, item, has_rests(subject));
      if (const BitSet set = lookaheads.of(state, item); !set.empty()) {
        add_lookahead(fact, "  ", subject.names.word_set(lookaheads.words(), set));
      }
      diagram.states[state].notes.emplace_back("items", std::move(fact));
    }
  }
}

/// A state's right context (§3.1) pairs each symbol that can come next with what can follow it.
class ContextWriter {
 public:
  explicit ContextWriter(Subject& subject)
      : subject_(subject), parser_(*subject.analysis.parser), words_(parser_.words) {}

  void add_shifts(const lr::Action& action, Diagram::State& state) {
    std::map<Symbol, BitSet> tails;
    for (const cfg::Word word : parser_.actions.sets[action.lookahead]) {
      const std::vector<Symbol> tokens = words_.tokens(word);
      cfg::Word tail = words_.empty();
      for (const Symbol token : std::span(tokens).subspan(1)) tail = words_.extend(tail, token);
      tails[tokens.front()].insert(tail);
    }
    for (const auto& [token, set] : tails) {
      add(named(token), set != BitSet{words_.empty()}, set, state);
    }
  }

  /// `actions` are those of one nonterminal. Only LALR lets their lookaheads differ.
  void add_reductions(std::span<const lr::Action> actions, Diagram::State& state) {
    const bool alike = std::ranges::all_of(
        actions, [&](const lr::Action& each) { return each.lookahead == actions[0].lookahead; });
    for (const lr::Action& action : alike ? actions.first(1) : actions) {
      Fact fact = named(subject_.grammar.productions[action.production].left);
      if (!alike) {
        fact.text = subject_.names.production(action.production);
        fact.data["production"] = std::uint32_t{action.production};
      }
      add(std::move(fact), parser_.k > 0, parser_.actions.sets[action.lookahead], state);
    }
  }

 private:
  Fact named(Symbol symbol) {
    const Fact name = subject_.names.symbol(symbol);
    return {name.text, {{"symbol", name.data}}};
  }

  void add(Fact fact, bool looks_ahead, const BitSet& set, Diagram::State& state) {
    add_lookahead(
        fact, " | ",
        looks_ahead ? subject_.names.word_set(words_, set) : Fact{"ε", Json::array({""})});
    state.notes.emplace_back("contexts", std::move(fact));
  }

  Subject& subject_;
  const lr::Parser& parser_;
  cfg::Words words_;
};

void add_contexts(Subject& subject, const std::vector<bool>& shown, Diagram& diagram) {
  ContextWriter writer(subject);
  std::map<std::pair<lr::StateId, Symbol>, std::vector<lr::Action>> reductions;
  for (const lr::Action& action :
       lr::all_actions(subject.grammar, subject.analysis.parser->actions)) {
    if (!shown[action.start]) continue;
    if (action.is_shift()) {
      writer.add_shifts(action, diagram.states[action.start]);
    } else {
      reductions[{action.start, subject.grammar.productions[action.production].left}].push_back(
          action);
    }
  }
  for (const auto& [place, actions] : reductions) {
    writer.add_reductions(actions, diagram.states[place.first]);
  }
}

}  // namespace

Fact parser_heading(const Subject& subject) {
  const lr::Parser& parser = *subject.analysis.parser;
  lr::MachineKind kind = subject.settings.construction.machine;
  // The automatic method does not minimise a machine of which some states look further.
  if (kind == lr::MachineKind::minimal && !parser.machine.items.empty()) {
    kind = lr::MachineKind::reduced;
  }
  const char* const machine = kind == lr::MachineKind::reduced     ? "reduced"
                              : kind == lr::MachineKind::canonical ? "canonical"
                                                                   : "minimal";
  const bool deterministic =
      subject.analysis.verdict == library::Verdict::sound && !subject.analysis.has_conflicts();
  return {
      fmt::format("{}, {} machine: {}{}", parser.class_name(), machine,
                  text::counted(parser.machine.state_count(), "state"),
                  deterministic ? "" : "; not deterministic"),
      {{"method", parser.class_name()}, {"machine", machine}, {"deterministic", deterministic}}};
}

std::vector<bool> shown_states(const Subject& subject) {
  const lr::Machine& machine = subject.analysis.parser->machine;
  std::vector<bool> shown(machine.state_count(), !subject.rule.exists());
  if (!subject.rule.exists()) return shown;
  for (const lr::TransitionId start : lr::handle_starts(subject.grammar, machine)) {
    if (!subject.shows(machine[start].symbol)) continue;
    shown[machine[start].from] = true;
    lr::follow_productions(subject.grammar, machine, start,
                           [&](auto, auto, lr::TransitionId on) { shown[machine[on].to] = true; });
  }
  return shown;
}

View machine_view(Subject& subject, bool contexts) {
  const lr::Parser& parser = *subject.analysis.parser;
  const lr::Machine& machine = parser.machine;
  const std::vector<bool> shown = shown_states(subject);
  Diagram whole{{}, std::vector<Diagram::State>(machine.state_count())};
  whole.states[lr::kStartState].start = true;
  for (const auto& [from, symbol, to] : machine.transitions()) {
    if (symbol == kEndOfInput) whole.states[to].final = true;
    if (!shown[from]) continue;
    const Fact name = subject.names.symbol(symbol);
    whole.states[from].moves.push_back({{name.text, {{"symbol", name.data}}}, number_fact(to)});
  }
  for (const lr::Contest& contest : parser.decisions.contests) {
    if (contest.settlement.is_conflict()) whole.states[contest.pattern.front()].conflict = true;
  }
  if (contexts || machine.items.empty()) {
    add_contexts(subject, shown, whole);
  } else {
    add_items(subject, shown, whole);
  }

  View view{parser_heading(subject), {}, {{}}};
  for (const lr::StateId state : machine.states()) {
    whole.states[state].name = number_fact(state);
    if (shown[state]) view.diagrams.front().states.push_back(std::move(whole.states[state]));
  }
  return view;
}

}  // namespace readback::inspect

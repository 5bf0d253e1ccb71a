// Safety. A parser that makes only reductions which its LR(0) machine allows never shifts a wrong
// token. So a step may ignore the lookahead wherever the stack leaves one reduction, and a state
// may reduce by default. It may not ignore the stack: those that no action fits lead to the error
// step.
#include "tables/program.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "support/sorted.hpp"
#include "tables/decision_tree.hpp"
#include "tables/stack_entries.hpp"
#include "tables/token_classes.hpp"

namespace readback::tables {
namespace {

constexpr std::uint32_t kErrorStep = 0;

/// A situation whose pattern starts at a state of the program, and is in its numbers.
struct Outlook {
  lr::Pattern pattern;
  const std::vector<lr::Choice>* choices;
};

class Assembler {
 public:
  Assembler(const cfg::Grammar& grammar, const lr::Parser& parser, const Labels& labels)
      : grammar_(grammar),
        parser_(parser),
        labels_(labels),
        numbers_(parser.machine.state_count(), kNone),
        gotos_(grammar.visible_count),
        pushes_(grammar.visible_count, kNone),
        shifts_(parser.machine.state_count(), kNone),
        reductions_(grammar.productions.size(), kNone),
        readbacks_(grammar.symbol_count(), kNone),
        after_shift_(grammar.symbol_count()),
        classes_(grammar.token_count) {
    steps_.intern({});
    program_.symbol_count = grammar.visible_count;
  }

  Program run() && {
    number_states();
    note_gotos();
    program_.entries = stack_entries(grammar_, parser_, labels_, numbers_);
    std::vector<Outlook> forward;  // what the parser sees between handles
    std::vector<std::vector<Outlook>> back(grammar_.symbol_count());  // and reading back to these
    for (const lr::Situation& situation : parser_.decisions.situations) {
      const lr::Pattern& pattern = situation.pattern;
      const bool reads_back = pattern.size() > 1 && !grammar_.is_visible(Symbol(pattern[1]));
      Outlook outlook{{pattern.begin() + (reads_back ? 2 : 0), pattern.end()}, &situation.choices};
      for (std::size_t i = 0; i < outlook.pattern.size(); i += 2) {
        outlook.pattern[i] = numbers_[outlook.pattern[i]];
      }
      (reads_back ? back[pattern[1]] : forward).push_back(std::move(outlook));
    }
    for (const Symbol symbol : IdRange<Symbol>(grammar_.visible_count, back.size())) {
      if (const cfg::ProductionId forced = parser_.decisions.forced[symbol]; forced.exists()) {
        readbacks_[symbol] = reduction(forced);
      } else if (!back[symbol].empty()) {
        std::ranges::sort(back[symbol], {}, &Outlook::pattern);
        readbacks_[symbol] = readback_step(back[symbol]);
      }
    }
    add_forward_steps(forward);
    link();
    return std::move(program_);
  }

 private:
  using Outlooks = std::span<const Outlook>;

  /// One lookahead word of one choice.
  struct Option {
    cfg::Word word;
    const Outlook* outlook;
    const lr::Choice* choice;
  };

  /// What becomes of a class of tokens.
  struct Fate {
    std::vector<Option> options;
    bool shifts = false;
    bool reduces = true;  ///< and does nothing else
    std::uint32_t step = kNone;

    void add(const Option& option) {
      options.push_back(option);
      shifts = shifts || option.choice->kind == lr::Choice::Kind::shift;
      reduces = reduces && option.choice->kind == lr::Choice::Kind::reduce;
    }
    const std::vector<Option>& options_for(cfg::Word word) {
      for (Option& option : options) option.word = word;
      return options;
    }
  };

  void number_states() {
    const std::vector<lr::TransitionId> paths = lr::shortest_paths(grammar_, parser_.machine);
    for (const lr::StateId state : parser_.machine.states()) {
      if (state != lr::kStartState && !paths[state].exists()) continue;
      numbers_[state] = size32(program_.machine_states);
      program_.machine_states.push_back(state);
    }
  }

  void note_gotos() {
    for (const auto& [from, symbol, to] : parser_.machine.transitions()) {
      const bool is_pushed = !grammar_.is_token(symbol) || symbol == parser_.decisions.inserted;
      if (is_pushed && grammar_.is_visible(symbol)) {
        gotos_[symbol].emplace_back(numbers_[from], numbers_[to]);
      }
    }
  }

  template <class Visit>
  static void for_each_top_state(Outlooks outlooks, Visit visit) {
    for (auto first = outlooks.begin(); first != outlooks.end();) {
      const auto last = std::find_if(first, outlooks.end(), [&](const Outlook& each) {
        return each.pattern.front() != first->pattern.front();
      });
      visit(first->pattern.front(), Outlooks(first, last));
      first = last;
    }
  }

  void add_forward_steps(Outlooks outlooks) {
    program_.first_steps.assign(program_.machine_states.size(), kErrorStep);
    for_each_top_state(outlooks, [&](std::uint32_t state, Outlooks group) {
      program_.first_steps[state] = by_lookahead(group);
    });
  }

  /// Readback asks the lookahead only in states where the stack allows several moves.
  std::uint32_t readback_step(Outlooks outlooks) {
    std::vector<Case> cases;
    for_each_top_state(outlooks, [&](std::uint32_t state, Outlooks group) {
      const bool overlap = std::ranges::any_of(group, [&](const Outlook& each) {
        return each.choices->size() > 1 || (group.size() > 1 && each.pattern.size() == 1);
      });
      if (overlap) {
        cases.push_back({{state}, by_lookahead(group)});
        return;
      }
      for (const Outlook& each : group) {
        cases.push_back({each.pattern, reduction(each.choices->front().production)});
      }
    });
    return add_decision_tree(steps_, cases);
  }

  static bool only_reduces(const std::vector<Option>& options) {
    return std::ranges::all_of(
        options, [](const Option& each) { return each.choice->kind == lr::Choice::Kind::reduce; });
  }

  std::uint32_t by_lookahead(Outlooks group) {
    std::vector<Option> choices;
    for (const Outlook& outlook : group) {
      for (const lr::Choice& choice : *outlook.choices) {
        if (!lookahead(choice).empty()) choices.push_back({kNone, &outlook, &choice});
      }
    }
    trees_.clear();
    return choices.size() == 1 && only_reduces(choices) ? by_stack(choices)
                                                        : by_first_token(choices);
  }

  const BitSet& lookahead(const lr::Choice& choice) const {
    return parser_.decisions.sets[choice.lookahead];
  }

  /// Tokens that have the same choices go on with the same step, unless they are shifted or start
  /// longer words.
  std::uint32_t by_first_token(const std::vector<Option>& choices) {
    std::map<std::uint32_t, std::vector<Option>> longer;
    for (const std::uint32_t index : indices(choices)) {
      for (const cfg::Word word : lookahead(*choices[index].choice)) {
        if (word < grammar_.token_count) {
          classes_.add(index, word);
          continue;
        }
        const Symbol token = parser_.words.at(word, 0);
        classes_.mention(token);
        longer[token].push_back({word, choices[index].outlook, choices[index].choice});
      }
    }
    std::vector<Fate> fates(classes_.size());
    Row row;
    Row defaults;
    classes_.drain([&](std::uint32_t token, TokenClasses::Class member) {
      Fate& fate = fates[member];
      if (fate.options.empty()) {
        for (const std::uint32_t index : classes_.sets_of(member)) fate.add(choices[index]);
      }
      if (const auto found = longer.find(token); found != longer.end()) {
        append(found->second, fate.options_for(token));
        row.emplace_back(token, by_token(found->second, 1));
        if (only_reduces(found->second)) defaults.push_back(row.back());
        return;
      }
      if (fate.step == kNone || fate.shifts) fate.step = by_stack(fate.options_for(token));
      row.emplace_back(token, fate.step);
      if (fate.reduces) defaults.push_back(row.back());
    });
    return add_test(steps_, Op::test_token, 0, std::move(row), most_common(defaults));
  }

  /// The words of `options` agree before `offset`. One that ends there stands for all it starts.
  std::uint32_t by_token(const std::vector<Option>& options, std::uint32_t offset) {
    const cfg::Words& words = parser_.words;
    std::map<std::uint32_t, std::vector<Option>> groups;
    std::vector<Option> ended;
    for (const Option& option : options) {
      (words.length(option.word) > offset ? groups[words.at(option.word, offset)] : ended)
          .push_back(option);
    }
    if (groups.empty()) return by_stack(ended);

    Row row;
    for (auto& [token, group] : groups) {
      append(group, ended);
      row.emplace_back(token, by_token(group, offset + 1));
    }
    const std::uint32_t otherwise = ended.empty() ? most_common(row) : by_stack(ended);
    return add_test(steps_, Op::test_token, offset, std::move(row), otherwise);
  }

  std::uint32_t by_stack(const std::vector<Option>& options) {
    if (options.size() == 1 && options[0].outlook->pattern.size() == 1) return outcome(options[0]);
    std::vector<std::pair<const Outlook*, std::uint32_t>> outcomes;
    outcomes.reserve(options.size());
    for (const Option& option : options) outcomes.emplace_back(option.outlook, outcome(option));

    std::sort(outcomes.begin(), outcomes.end());
    const auto [tree, is_new] = trees_.try_emplace(outcomes);
    if (is_new) {
      std::vector<Case> given;
      given.reserve(outcomes.size());
      for (auto first = outcomes.begin(); first != outcomes.end();) {
        const Outlook* const outlook = first->first;
        std::map<std::uint32_t, int> counts;
        for (; first != outcomes.end() && first->first == outlook; ++first) ++counts[first->second];
        given.push_back({outlook->pattern, all_of(counts)});
      }
      tree->second = add_decision_tree(steps_, completed(given));
    }
    return tree->second;
  }

  /// One step that does all the given ones, and knows which there are several ways to.
  std::uint32_t all_of(const std::map<std::uint32_t, int>& counts) {
    std::uint32_t all = kNone;
    for (const auto& [step, count] : counts) {
      const std::uint32_t one = count == 1 ? step : steps_.intern({Op::fork, step, step, {}});
      all = all == kNone ? one : steps_.intern({Op::fork, one, all, {}});
    }
    return all;
  }

  /// Pushes a symbol that is not read from the input.
  std::uint32_t push(Op op, Symbol symbol) {
    std::uint32_t& step = pushes_[symbol];
    if (step != kNone) return step;
    const Row& row = gotos_[symbol];
    return step = steps_.intern(with_default(op, symbol, row, most_common(row)));
  }

  std::uint32_t shift(std::uint32_t top, Symbol token) {
    if (token == kEndOfInput) return steps_.intern({Op::accept, 0, 0, {}});
    const lr::Machine& machine = parser_.machine;
    if (std::exchange(shifting_, top) != top) {
      for (const lr::TransitionId id : machine.transitions_from(program_.machine_states[top])) {
        after_shift_[machine[id].symbol] = machine[id].to;
      }
    }
    const lr::StateId next = after_shift_[token];
    if (shifts_[next] == kNone) shifts_[next] = steps_.intern({Op::shift, numbers_[next], 0, {}});
    return shifts_[next];
  }

  /// The symbols and states that lead to a state. Many parsers never look that deep.
  const Row& incoming(std::uint32_t state) {
    if (incoming_.empty()) {
      incoming_.resize(program_.machine_states.size());
      for (const auto& [from, symbol, to] : parser_.machine.transitions()) {
        if (is_stacked(grammar_, symbol))
          incoming_[numbers_[to]].emplace_back(symbol, numbers_[from]);
      }
      for (Row& row : incoming_) std::ranges::sort(row);
    }
    return incoming_[state];
  }

  /// Cases of which every stack with their top state matches exactly one: that of the longest given
  /// pattern that fits it, or else the error.
  std::vector<Case> completed(std::span<const Case> given) {
    std::vector<Case> cases;
    std::vector<std::pair<Case, std::span<const Case>>> pending{
        {{{given.front().pattern.front()}, kErrorStep}, given}};
    while (!pending.empty()) {
      auto [known, longer] = std::move(pending.back());
      pending.pop_back();
      const std::size_t size = known.pattern.size();
      if (!longer.empty() && longer.front().pattern.size() == size) {
        known.step = longer.front().step;
        longer = longer.subspan(1);
      }
      if (longer.empty()) {
        cases.push_back(std::move(known));
        continue;
      }
      auto first = longer.begin();
      for (const auto& [symbol, below] : incoming(known.pattern.back())) {
        auto last = first;
        while (last != longer.end() && last->pattern[size] == symbol &&
               last->pattern[size + 1] == below) {
          ++last;
        }
        lr::Pattern& pattern = pending.emplace_back(known, std::span(first, last)).first.pattern;
        pattern.insert(pattern.end(), {symbol, below});
        first = last;
      }
    }
    std::ranges::sort(cases, {}, &Case::pattern);
    return cases;
  }

  std::uint32_t outcome(const Option& option) {
    if (option.choice->kind == lr::Choice::Kind::error) return kErrorStep;
    if (option.choice->kind == lr::Choice::Kind::reduce)
      return reduction(option.choice->production);
    if (option.choice->kind == lr::Choice::Kind::insert)
      return push(Op::insert, parser_.decisions.inserted);
    return shift(option.outlook->pattern.front(), parser_.words.at(option.word, 0));
  }

  /// Takes the visible symbols, and then finishes the handle or reads on from the left side.
  std::uint32_t reduction(cfg::ProductionId id) {
    std::uint32_t& step = reductions_[id];
    if (step != kNone) return step;
    const cfg::Production& production = grammar_.productions[id];
    if (grammar_.is_visible(production.left)) {
      step = push(Op::finish, production.left);
    } else {
      step = steps_.intern({Op::take, kNone, production.left, {}});  // a stand-in; see resolved()
    }
    for (const std::uint32_t index : indices(production.positions)) {
      step = steps_.intern({Op::take, labels_.of(grammar_, id, index), step, {}});
    }
    return step;
  }

  /// Readback automata have cycles, so a step first leads to a stand-in that names its goal.
  std::uint32_t resolved(std::uint32_t step) const {
    while (steps_[step].op == Op::take && steps_[step].argument == kNone) {
      step = readbacks_[steps_[step].next];
    }
    return step;
  }

  /// Copies the steps that can be reached, without the stand-ins.
  void link() {
    Interner<std::uint32_t> kept;
    const auto renumber = [&](std::uint32_t& step) { step = kept.intern(resolved(step)); };
    kept.intern(kErrorStep);
    std::ranges::for_each(program_.first_steps, renumber);
    for (std::uint32_t index = 0; index < kept.size(); ++index) {
      Step& step = program_.steps.emplace_back(steps_[kept[index]]);
      if (step.op == Op::fork) renumber(step.argument);
      if (step.op == Op::take || step.op == Op::fork || step.is_test()) renumber(step.next);
      if (!step.is_test()) continue;
      for (auto& entry : step.row) renumber(entry.second);
      if (step.op == Op::test_token)
        program_.lookahead = std::max(program_.lookahead, step.argument + 1);
    }
  }

  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  const Labels& labels_;
  Program program_;
  StepPool steps_;
  std::vector<std::uint32_t> numbers_;  // of the machine's states in the program
  std::vector<Row> incoming_;
  std::vector<Row> gotos_;
  // Steps that are made once.
  std::vector<std::uint32_t> pushes_;      // by symbol
  std::vector<std::uint32_t> shifts_;      // by the machine's next state
  std::vector<std::uint32_t> reductions_;  // by production
  std::vector<std::uint32_t> readbacks_;   // by symbol
  std::uint32_t shifting_ = kNone;
  std::vector<lr::StateId> after_shift_;  // in that state, by symbol
  TokenClasses classes_;
  std::map<std::vector<std::pair<const Outlook*, std::uint32_t>>, std::uint32_t> trees_;
};

}  // namespace

Program assemble(const cfg::Grammar& grammar, const lr::Parser& parser, const Labels& labels) {
  return Assembler(grammar, parser, labels).run();
}

}  // namespace readback::tables

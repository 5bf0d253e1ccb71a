#include "lr/influence.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "support/sorted.hpp"

namespace readback::lr {

Influence::Influence(const cfg::Grammar& grammar, const Machine& machine, const Cores& cores,
                     cfg::Completions& completions, const Budget& budget)
    : grammar_(grammar),
      machine_(machine),
      cores_(cores),
      completions_(completions),
      budget_(budget),
      incoming_(machine.incoming()),
      kernels_(machine.state_count()) {
  for (const ProductionId id : indices<ProductionId>(grammar.productions)) {
    predictors_.emplace_back(cores.of(id), grammar.productions[id].left);
  }
  sort_unique(predictors_);
  std::vector<StateId> targets(grammar.symbol_count());
  for (const StateId state : machine.states()) {
    for (const TransitionId id : machine.transitions_from(state)) {
      targets[machine[id].symbol] = machine[id].to;
    }
    for (const Item& item : machine.items[state]) {
      const Cores::Core& core = cores[cores.of(item.production, item.dot)];
      if (!core.next.exists()) continue;
      std::vector<CoreId>& kernel = kernels_[targets[core.next]];
      const auto place = std::ranges::lower_bound(kernel, core.after);
      if (place == kernel.end() || *place != core.after) kernel.insert(place, core.after);
    }
  }
}

Question Influence::question(StateId state, About about, std::uint32_t subject, WordId word) {
  constexpr std::size_t kWorkToKeep = 20;
  const Question asked = questions_.intern({state, about, subject, word});
  ++work_;
  if (asked == known_.size()) {
    known_.emplace_back();
    work_ += kWorkToKeep;
  }
  return asked;
}

Influence::WordId Influence::number_of(std::span<const Symbol> word) {
  const WordId tail = word.empty() ? kNone : number_of(word.subspan(1));
  const WordId id = words_.intern({word.begin(), word.end()});
  if (id == tails_.size()) tails_.push_back(tail);
  return id;
}

Question Influence::ask(const Action& action, const std::vector<Symbol>& word) {
  if (!action.is_shift()) {
    const Symbol left = grammar_.productions[action.production].left;
    return question(action.start, About::symbol, left, number_of(word));
  }
  if (word.empty()) return question(action.start, About::shifts, 0, 0);
  return question(action.start, About::symbol, word.front(), tails_[number_of(word)]);
}

CoreId Influence::reader(StateId state, Symbol symbol, CoreId after) const {
  const CoreId core = cores_.before(symbol, after);
  const auto core_of = [&](const Item& item) { return cores_.of(item.production, item.dot); };
  const bool is_there = std::ranges::binary_search(machine_.items[state], core, {}, core_of);
  return is_there ? core : CoreId();
}

const cfg::Completions::Answer& Influence::completion(CoreId rest, WordId word) {
  const auto [entry, is_new] = rests_.try_emplace({rest, word});
  if (is_new) {
    const std::span right = grammar_.productions[cores_[rest].production].right;
    entry->second = completions_.of(right.subspan(cores_[rest].dot), words_[word]);
  }
  return entry->second;
}

void Influence::expand_symbol(StateId state, Symbol symbol, WordId word, Knowledge& known) {
  const TransitionId transition = machine_.find(state, symbol);
  if (!transition.exists()) return;
  work_ += kernels_[machine_[transition].to].size();
  for (const CoreId rest : kernels_[machine_[transition].to]) {
    const CoreId item = reader(state, symbol, rest);
    if (!item.exists()) continue;
    const cfg::Completions::Answer& found = completion(rest, word);
    known.own.insert_all(found.next);
    WordId remainder = word;
    for (std::uint32_t matched = found.matched; matched != 0; matched >>= 1U) {
      if ((matched & 1U) != 0) known.parts.push_back(question(state, About::item, item, remainder));
      remainder = tails_[remainder];
    }
  }
}

void Influence::expand_item(StateId state, CoreId item, WordId word, Knowledge& known) {
  if (std::ranges::binary_search(kernels_[state], item)) {
    known.parts.push_back(question(state, About::kernel_item, item, word));
  }
  for (auto each = std::ranges::lower_bound(predictors_, item, {}, &Prediction::first);
       each != predictors_.end() && each->first == item; ++each) {
    const auto left = each->second;
    if (machine_.find(state, left).exists()) {
      known.parts.push_back(question(state, About::symbol, left, word));
    }
  }
}

const Influence::Knowledge& Influence::expanded(Question asked) {
  Knowledge& known = known_[asked];
  if (std::exchange(known.is_expanded, true)) return known;
  const auto [state, about, subject, word] = questions_[asked];
  switch (about) {
    case About::symbol: expand_symbol(state, Symbol(subject), word, known); break;
    case About::item: expand_item(state, CoreId(subject), word, known); break;
    case About::shifts:
      for (const TransitionId id : machine_.transitions_from(state)) {
        if (grammar_.is_token(machine_[id].symbol)) known.own.insert(machine_[id].symbol);
      }
      break;
    case About::kernel_item:
      for (const TransitionId id : incoming_[state]) {
        if (const Question source = below(asked, id); source.exists())
          known.parts.push_back(source);
      }
      break;
  }
  return known;
}

const Influence::Answer& Influence::answer(Question asked) {
  if (known_[asked].answer != nullptr) return *known_[asked].answer;
  check_work();
  Answer& result = answers_.emplace_back();
  known_[asked].answer = &result;
  constexpr std::size_t kWorkToVisit = 3;  // each is likely to miss the cache
  for (pending_.assign(1, asked); !pending_.empty(); work_ += kWorkToVisit) {
    const Question next = pending_.back();
    pending_.pop_back();
    if (std::exchange(known_[next].last_part_of, asked) == asked) continue;
    if (std::get<About>(questions_[next]) == About::kernel_item) {
      result.kernel.push_back(next);
    } else {
      const Knowledge& known = expanded(next);
      result.always.insert_all(known.own);
      append(pending_, known.parts);
    }
  }
  return result;
}

Question Influence::below(Question kernel, TransitionId transition) {
  const auto [state, about, core, word] = questions_[kernel];
  const Transition& step = machine_[transition];
  const CoreId item = reader(step.from, step.symbol, CoreId(core));
  return item.exists() ? question(step.from, About::item, item, word) : Question();
}

const BitSet& Influence::merged(Question asked) {
  if (known_[asked].merged.exists()) return unions_[known_[asked].merged];
  Interner<Question> open;
  open.intern(asked);
  Graph includes;
  std::vector<BitSet> sets;
  for (std::uint32_t i = 0; i < open.size(); ++i) {
    const Knowledge& known = expanded(open[i]);
    sets.push_back(known.own);
    includes.emplace_back();
    for (const Question part : known.parts) {
      if (const SetId set = known_[part].merged; set.exists()) {
        sets[i].insert_all(unions_[set]);
      } else {
        includes[i].push_back(open.intern(part));
      }
    }
  }
  propagate(includes, sets);
  for (const std::uint32_t i : indices(open)) {
    known_[open[i]].merged = unions_.intern(std::move(sets[i]));
  }
  return unions_[known_[asked].merged];
}

}  // namespace readback::lr

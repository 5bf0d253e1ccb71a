#include "lr/influence.hpp"

#include <algorithm>
#include <span>
#include <utility>

#include "support/sorted.hpp"

namespace readback::lr {

Influence::Influence(const cfg::Grammar& grammar, const Machine& machine, const Cores& cores,
                     cfg::Completions& completions)
    : grammar_(grammar),
      machine_(machine),
      cores_(cores),
      completions_(completions),
      incoming_(machine.incoming()),
      items_(machine.state_count()),
      kernels_(machine.state_count()) {
  for (const CoreId core : indices<CoreId>(cores)) {
    before_[{cores[core].next, cores[core].after}] = core;
  }
  for (const StateId state : machine.states()) {
    for (const Item& item : machine.items[state]) {
      const CoreId core = items_[state].emplace_back(cores.of(item.production, item.dot));
      if (!cores[core].next.exists()) continue;
      std::vector<CoreId>& kernel = kernels_[machine.go(state, cores[core].next)];
      if (!contains(kernel, cores[core].after)) kernel.push_back(cores[core].after);
    }
  }
}

Question Influence::question(StateId state, About about, std::uint32_t subject, WordId word) {
  ++work_;
  return questions_.intern({state, about, subject, word});
}

Question Influence::ask(const Action& action, const std::vector<Symbol>& word) {
  if (!action.is_shift()) {
    const Symbol left = grammar_.productions[action.production].left;
    return question(action.start, About::symbol, left, words_.intern(word));
  }
  if (word.empty()) return question(action.start, About::shifts, 0, 0);
  return question(action.start, About::symbol, word.front(),
                  words_.intern({word.begin() + 1, word.end()}));
}

const Influence::StateIndex& Influence::index_of(StateId state) {
  const auto [entry, is_new] = indices_.try_emplace(state);
  StateIndex& index = entry->second;
  if (!is_new) return index;
  for (const CoreId core : items_[state]) index.readers.emplace(cores_[core].next, core);
  for (const TransitionId id : machine_.transitions_from(state)) {
    const Symbol symbol = machine_[id].symbol;
    if (grammar_.is_token(symbol)) continue;
    for (const ProductionId production : grammar_.productions_of(symbol)) {
      index.predictors.emplace(cores_.of(production), symbol);
    }
  }
  return index;
}

void Influence::expand(Question asked, Answer& answer, std::vector<Question>& further) {
  const auto [state, about, subject, word_id] = questions_[asked];
  if (about == About::kernel_item) {
    answer.kernel.push_back(asked);
  } else if (about == About::shifts) {
    for (const TransitionId id : machine_.transitions_from(state)) {
      if (grammar_.is_token(machine_[id].symbol)) answer.always.insert(machine_[id].symbol);
    }
  } else if (about == About::item) {
    if (contains(kernels_[state], CoreId(subject))) {
      further.push_back(question(state, About::kernel_item, subject, word_id));
    }
    for (auto [at, last] = index_of(state).predictors.equal_range(CoreId(subject)); at != last;
         ++at) {
      further.push_back(question(state, About::symbol, at->second, word_id));
    }
  } else {
    const std::vector<Symbol>& word = words_[word_id];
    for (auto [at, last] = index_of(state).readers.equal_range(Symbol(subject)); at != last; ++at) {
      const Cores::Core& core = cores_[at->second];
      const std::span rest =
          std::span(grammar_.productions[core.production].right).subspan(core.dot + 1);
      const auto [next, matched] = completions_.of(rest, word);
      answer.always.insert_all(next);
      for (std::uint32_t count = 0; count <= word.size(); ++count) {
        if ((matched >> count & 1U) == 0) continue;
        const WordId remainder = words_.intern({word.begin() + count, word.end()});
        further.push_back(question(state, About::item, at->second, remainder));
      }
    }
  }
}

const Influence::Answer& Influence::answer(Question asked) {
  const auto [entry, is_new] = answers_.try_emplace(asked);
  if (!is_new) return entry->second;
  HashSet<Question> seen;
  for (std::vector<Question> pending{asked}; !pending.empty();) {
    const Question next = pending.back();
    pending.pop_back();
    if (seen.insert(next).second) expand(next, entry->second, pending);
  }
  return entry->second;
}

Question Influence::below(Question kernel, TransitionId transition) {
  const auto [state, about, core, word] = questions_[kernel];
  const Transition& step = machine_[transition];
  const auto earlier = before_.find({step.symbol, CoreId(core)});
  const std::vector<CoreId>& items = items_[step.from];
  if (earlier == before_.end() ||
      !std::binary_search(items.begin(), items.end(), earlier->second)) {
    return {};
  }
  return question(step.from, About::item, earlier->second, word);
}

/// The questions whose merged answers are part of this one's.
std::vector<Question> Influence::sources(Question asked) {
  if (std::get<About>(questions_[asked]) != About::kernel_item) return answer(asked).kernel;
  std::vector<Question> found;
  for (const TransitionId transition : incoming_[state_of(asked)]) {
    if (const Question source = below(asked, transition); source.exists()) found.push_back(source);
  }
  return found;
}

const BitSet& Influence::merged(Question asked) {
  if (const auto known = merged_.find(asked); known != merged_.end()) return known->second;
  Interner<Question> open;
  open.intern(asked);
  Graph includes;
  std::vector<BitSet> sets;
  for (std::uint32_t i = 0; i < open.size(); ++i) {
    sets.push_back(answer(open[i]).always);
    includes.emplace_back();
    for (const Question source : sources(open[i])) {
      if (const auto known = merged_.find(source); known != merged_.end()) {
        sets[i].insert_all(known->second);
      } else {
        includes[i].push_back(open.intern(source));
      }
    }
  }
  propagate(includes, sets);
  for (const std::uint32_t i : indices(open)) merged_[open[i]] = std::move(sets[i]);
  return merged_[asked];
}

}  // namespace readback::lr

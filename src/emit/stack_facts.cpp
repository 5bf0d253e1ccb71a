#include "emit/stack_facts.hpp"

#include <algorithm>
#include <utility>

#include "cfg/first_follow.hpp"

namespace readback::emit {
namespace {

std::vector<bool> symbols_that_may_start_empty(const cfg::Grammar& grammar) {
  const std::vector<bool> nullable = cfg::nullable_symbols(grammar);
  Graph starts(grammar.symbol_count());
  std::vector<std::uint32_t> empty;
  for (const cfg::Production& production : grammar.productions) {
    // A child that is not empty itself has its own start right.
    if (production.right.empty() || nullable[production.right.front()])
      empty.push_back(production.left);
    if (!production.right.empty() && production.positions.empty()) {
      starts[production.right.front()].push_back(production.left);
    }
  }
  return reachable(starts, std::move(empty));
}

std::vector<bool> steps_that_need_the_token(const tables::Program& program) {
  using tables::Op;
  Graph before(program.steps.size());
  std::vector<std::uint32_t> askers;
  for (const std::uint32_t index : indices(program.steps)) {
    const tables::Step& step = program.steps[index];
    if (step.op == Op::take || step.op == Op::test_state || step.op == Op::test_symbol) {
      before[step.next].push_back(index);
      for (const auto& entry : step.row) before[entry.second].push_back(index);
    } else if (step.op != Op::finish && step.op != Op::error) {
      askers.push_back(index);
    }
  }
  return reachable(before, std::move(askers));
}

}  // namespace

StackFacts::StackFacts(const cfg::Grammar& grammar, const tables::Program& program)
    : entries(program.entries),
      of_state(program.first_steps.size()),
      of_symbol(program.symbol_count),
      has_forks(program.has(tables::Op::fork)),
      may_start_empty(symbols_that_may_start_empty(grammar)),
      needs_token(steps_that_need_the_token(program)) {
  for (const std::uint32_t index : indices(entries)) {
    of_state[entries[index].state].push_back(index);
    of_symbol[entries[index].symbol].push_back(index);
    for (const std::uint32_t label : entries[index].labels) {
      if (label != guess(index) || (has_forks && entries[index].labels.size() > 1))
        stored.insert(label);
    }
  }
}

std::uint32_t StackFacts::entry_of(std::uint32_t state, std::uint32_t symbol) const {
  return *std::ranges::find(of_state[state], symbol,
                            [&](auto each) -> std::uint32_t { return entries[each].symbol; });
}

std::uint32_t StackFacts::guess(std::uint32_t entry) const {
  return entries[entry].labels.empty() ? entries[entry].symbol : entries[entry].labels.front();
}

}  // namespace readback::emit

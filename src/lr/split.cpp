// First each state is copied for every different answer that its stacks give to the questions
// behind the separations. That is the LR(k) machine with all other lookahead left out. Then copies
// are merged again, greedily and with their successors, as long as no intruder gets in.
#include "lr/split.hpp"

#include <algorithm>
#include <map>
#include <span>
#include <utility>

#include "support/sorted.hpp"

namespace readback::lr {
namespace {

Question question_of(Influence& influence, const Claim& claim) {
  return influence.ask(claim.action, {claim.word.begin(), claim.word.end() - 1});
}

class Copies {
 public:
  explicit Copies(Influence& influence)
      : influence_(influence), machine_(influence.machine()), watched_(machine_.state_count()) {}

  /// From now on, copies differ in whether `tokens` are in the answer.
  void watch(Question asked, const BitSet& tokens) {
    std::vector<std::pair<Question, BitSet>> pending{{asked, tokens}};
    while (!pending.empty()) {
      const Influence::Answer& answer = influence_.answer(pending.back().first);
      const BitSet open = pending.back().second - answer.always;
      pending.pop_back();
      for (const Question kernel : answer.kernel) {
        const StateId state = influence_.state_of(kernel);
        const BitSet fresh = open - watched_[state][kernel];
        if (!watched_[state][kernel].insert_all(fresh)) continue;
        for (const TransitionId transition : influence_.incoming(state)) {
          const Question source = influence_.below(kernel, transition);
          if (source.exists()) pending.emplace_back(source, fresh);
        }
      }
    }
  }

  void build(const Budget& budget) {
    of_state_.resize(machine_.state_count());
    targets_.reserve(2 * machine_.transitions().size());
    copies_.intern({kStartState, {}});
    std::vector<StateId> only_copy(machine_.state_count());  // of a state that nobody watches
    for (StateId copy = kStartState; copy < size(); copy = StateId(copy + 1)) {
      of_state_[original(copy)].push_back(copy);
      for (const TransitionId id : machine_.transitions_from(original(copy))) {
        const StateId to = machine_[id].to;
        const StateId next = only_copy[to].exists() ? only_copy[to] : successor(copy, id);
        if (watched_[to].empty()) only_copy[to] = next;
        targets_.push_back(next);
      }
      bounds_.push_back(targets_.size());
      budget.check_states(size());
    }
  }

  const Machine& machine() const { return machine_; }
  std::uint32_t size() const { return copies_.size(); }
  StateId original(StateId copy) const { return copies_[copy].first; }
  const std::vector<StateId>& of(StateId state) const { return of_state_[state]; }

  /// The copies that the transitions of its original lead to from a copy.
  std::span<const StateId> targets(StateId copy) const {
    return std::span(targets_).subspan(bounds_[copy], bounds_[copy + 1] - bounds_[copy]);
  }
  StateId go(StateId copy, Symbol symbol) const {
    const TransitionId first = *machine_.transitions_from(original(copy)).begin();
    return targets(copy)[machine_.find(original(copy), symbol) - first];
  }

  /// Exact for the tokens that are watched.
  BitSet answer_in(StateId copy, Question asked) const {
    const Influence::Answer& answer = influence_.answer(asked);
    const Facts& facts = copies_[copy].second;
    BitSet tokens = answer.always;
    for (const Question kernel : answer.kernel) {
      if (const auto fact = facts.find(kernel); fact != facts.end())
        tokens.insert_all(fact->second);
    }
    return tokens;
  }

 private:
  using Facts = std::map<Question, BitSet>;

  StateId successor(StateId copy, TransitionId id) {
    Facts facts;
    for (const auto& [kernel, tokens] : watched_[machine_[id].to]) {
      const Question source = tokens.empty() ? Question() : influence_.below(kernel, id);
      if (!source.exists()) continue;
      if (BitSet found = answer_in(copy, source) & tokens; !found.empty()) {
        facts.emplace_hint(facts.end(), kernel, std::move(found));
      }
    }
    return copies_.intern({machine_[id].to, std::move(facts)});
  }

  Influence& influence_;
  const Machine& machine_;
  std::vector<Facts> watched_;
  Interner<std::pair<StateId, Facts>, StateId> copies_;
  std::vector<StateId> targets_;  // copy by copy
  std::vector<std::size_t> bounds_{0};
  std::vector<std::vector<StateId>> of_state_;
};

/// Classes of copies. Each has intruders that hold in some member, and ones that a member bans.
class Merger {
 public:
  explicit Merger(const Copies& copies) : copies_(copies) {
    for (const StateId copy : indices<StateId>(copies)) classes_.push_back({copy, {}, {}});
  }

  void note_present(StateId copy, std::uint32_t intruder) {
    classes_[copy].present.insert(intruder);
  }
  void ban(StateId copy, std::uint32_t intruder) { classes_[copy].banned.insert(intruder); }

  void merge(const Budget& budget) {
    std::vector<std::vector<StateId>> leaders(copies_.machine().state_count());
    for (const StateId copy : indices<StateId>(copies_)) {
      if (leader(copy) != copy) continue;
      std::vector<StateId>& earlier = leaders[copies_.original(copy)];
      if (std::ranges::none_of(earlier, [&](StateId other) { return try_to_merge(other, copy); })) {
        earlier.push_back(copy);
      }
      budget.check_work(work_ / 10, "steps to merge states");
    }
  }

  /// A state for each class.
  void write(Split& split) const {
    split.targets.reserve(2 * copies_.machine().transitions().size());
    std::vector<StateId> leaders{kStartState};
    std::vector<StateId> numbers(copies_.size());
    numbers[kStartState] = kStartState;
    for (std::size_t index = 0; index < leaders.size(); ++index) {
      split.originals.push_back(copies_.original(leaders[index]));
      for (const StateId target : copies_.targets(leaders[index])) {
        const StateId next = leader(target);
        if (!numbers[next].exists()) {
          numbers[next] = StateId(leaders.size());
          leaders.push_back(next);
        }
        split.targets.push_back(numbers[next]);
      }
    }
  }

 private:
  struct Class {
    StateId parent;
    BitSet present;
    BitSet banned;
  };

  StateId leader(StateId copy) const {
    while (classes_[copy].parent != copy) copy = classes_[copy].parent;
    return copy;
  }

  bool try_to_merge(StateId one, StateId other) {
    std::map<StateId, Class> undo;
    for (std::vector<std::pair<StateId, StateId>> pairs{{one, other}}; !pairs.empty(); ++work_) {
      const auto [kept, gone] =
          std::minmax({leader(pairs.back().first), leader(pairs.back().second)});
      pairs.pop_back();
      if (kept == gone) continue;
      undo.try_emplace(kept, classes_[kept]);
      undo.try_emplace(gone, classes_[gone]);
      classes_[gone].parent = kept;
      classes_[kept].present.insert_all(classes_[gone].present);
      classes_[kept].banned.insert_all(classes_[gone].banned);
      if (classes_[kept].present.intersects(classes_[kept].banned)) {
        for (auto& [copy, before] : undo) classes_[copy] = std::move(before);
        return false;
      }
      const std::span<const StateId> ours = copies_.targets(kept);
      const std::span<const StateId> theirs = copies_.targets(gone);
      for (const std::uint32_t i : indices(ours)) {
        if (ours[i] != theirs[i]) pairs.emplace_back(ours[i], theirs[i]);
      }
      work_ += ours.size();
    }
    return true;
  }

  const Copies& copies_;
  std::vector<Class> classes_;
  std::size_t work_ = 0;
};

/// Bans the intruder wherever it would be one, and returns whether there is such a place.
bool mark_intrusions(const cfg::Grammar& grammar, Influence& influence, const Copies& copies,
                     const Separation& separation, std::uint32_t number, Merger& merger) {
  const auto& [pattern, intruder, victim] = separation;
  const auto holds = [&](const Claim& claim, StateId copy) {
    return copies.answer_in(copy, question_of(influence, claim)).contains(claim.word.back());
  };
  bool ever_holds = false;
  for (const StateId copy : copies.of(intruder.action.start)) {
    if (!holds(intruder, copy)) continue;
    merger.note_present(copy, number);
    ever_holds = true;
  }
  const std::size_t intruder_at = start_in_pattern(grammar, intruder.action);
  const std::size_t victim_at = start_in_pattern(grammar, victim.action);
  const std::size_t bottom = std::max(intruder_at, victim_at);
  const auto climb = [&](StateId copy, std::size_t goal) {
    for (std::size_t at = bottom; at > goal; at -= 2)
      copy = copies.go(copy, Symbol(separation.pattern[at - 1]));
    return copy;
  };
  bool intrudes = false;
  for (const StateId copy : copies.of(StateId(pattern[bottom]))) {
    const StateId target = climb(copy, intruder_at);
    if (!ever_holds || holds(intruder, target) || !holds(victim, climb(copy, victim_at))) continue;
    merger.ban(target, number);
    intrudes = true;
  }
  return intrudes;
}

/// The kernel questions that can put `token` into an answer; just none if it is always there.
std::vector<Question> reasons(Influence& influence, Question asked, Symbol token) {
  if (!asked.exists()) return {};
  if (influence.answer(asked).always.contains(token)) return {Question()};
  std::vector<Question> found = influence.answer(asked).kernel;
  std::erase_if(found, [&](Question kernel) { return !influence.merged(kernel).contains(token); });
  return found;
}

}  // namespace

Machine Split::applied_to(Machine old) const {
  Machine machine;
  machine.reserve(targets.size());
  machine.items.reserve(originals.size());
  machine.kernels.reserve(originals.size());
  for (const StateId original : originals) machine.kernels.push_back(old.kernels[original]);
  std::vector<StateId> heirs(old.state_count());  // the first copy, which takes the items
  auto target = targets.begin();
  for (const StateId original : originals) {
    const StateId state = machine.add_state();
    for (const TransitionId id : old.transitions_from(original)) {
      machine.add_transition(old[id].symbol, *target++);
    }
    if (heirs[original].exists()) {
      machine.items.push_back(machine.items[heirs[original]]);
    } else {
      heirs[original] = state;
      machine.items.push_back(std::move(old.items[original]));
    }
  }
  return machine;
}

std::optional<Split> split_states(const cfg::Grammar& grammar, Influence& influence,
                                  const std::vector<Separation>& separations,
                                  const Budget& budget) {
  std::map<Question, BitSet> watched;
  for (const Separation& separation : separations) {
    for (const Claim* claim : {&separation.intruder, &separation.victim}) {
      watched[question_of(influence, *claim)].insert(claim->word.back());
    }
  }
  Copies copies(influence);
  for (const auto& [asked, tokens] : watched) copies.watch(asked, tokens);
  copies.build(budget);
  if (copies.size() == influence.machine().state_count()) return std::nullopt;

  Merger merger(copies);
  Split split;
  std::vector<std::uint32_t> counts(influence.machine().state_count());  // intruders in each state
  for (const std::uint32_t index : indices(separations)) {
    const std::uint32_t number = counts[separations[index].intruder.action.start]++;
    if (mark_intrusions(grammar, influence, copies, separations[index], number, merger)) {
      split.causes.push_back(index);
    }
  }
  if (split.causes.empty()) return std::nullopt;
  merger.merge(budget);
  merger.write(split);
  return split;
}

bool hold_together(const cfg::Grammar& grammar, Influence& influence, const Pattern& pattern,
                   const Claim& one, const Claim& other) {
  const bool in_order =
      start_in_pattern(grammar, one.action) <= start_in_pattern(grammar, other.action);
  const Claim& upper = in_order ? one : other;
  const Claim& lower = in_order ? other : one;
  const auto step_down = [&](Question kernel, TransitionId transition, const Claim& claim) {
    return kernel.exists()
               ? reasons(influence, influence.below(kernel, transition), claim.word.back())
               : std::vector{kernel};
  };

  // Down the pattern the stack is known. Below it, both claims' reasons must go one way.
  std::vector<Question> upper_reasons =
      reasons(influence, question_of(influence, upper), upper.word.back());
  for (std::size_t at = start_in_pattern(grammar, upper.action);
       at < start_in_pattern(grammar, lower.action); at += 2) {
    const TransitionId transition =
        influence.machine().find(StateId(pattern[at + 2]), Symbol(pattern[at + 1]));
    for (const Question kernel : std::exchange(upper_reasons, {})) {
      append(upper_reasons, step_down(kernel, transition, upper));
    }
    sort_unique(upper_reasons);
  }
  Interner<std::pair<Question, Question>> pairs;
  const auto meet = [&](const std::vector<Question>& uppers, const std::vector<Question>& lowers) {
    for (const Question first : uppers) {
      for (const Question second : lowers) {
        if (!first.exists() || !second.exists() || (first == second && upper.word == lower.word))
          return true;
        pairs.intern({first, second});
      }
    }
    return false;
  };
  if (meet(upper_reasons, reasons(influence, question_of(influence, lower), lower.word.back())))
    return true;
  for (std::uint32_t i = 0; i < pairs.size(); ++i) {
    const auto [first, second] = pairs[i];
    for (const TransitionId transition : influence.incoming(influence.state_of(first))) {
      if (meet(step_down(first, transition, upper), step_down(second, transition, lower)))
        return true;
    }
  }
  return false;
}

}  // namespace readback::lr

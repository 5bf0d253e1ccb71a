// How the lookahead of an action depends on the stack under it.
//
// A *question* asks which tokens can come after a given word, once some symbol or item of a state
// is done with. Within the state the answer is some tokens that always can, and the answers to some
// questions about its kernel items. Those are put to the state below on the stack, and so on down.
// Only the questions that somebody asks are ever worked out.
#pragma once

#include <cstdint>
#include <deque>
#include <map>
#include <optional>
#include <vector>

#include "cfg/completions.hpp"
#include "lr/actions.hpp"
#include "lr/cores.hpp"

namespace readback::lr {

using Question = Id<struct QuestionTag>;

class Influence {
 public:
  struct Answer {
    BitSet always;
    std::vector<Question> kernel;
  };

  /// `machine` has LR(0) items, made with `cores`.
  Influence(const cfg::Grammar& grammar, const Machine& machine, const Cores& cores,
            cfg::Completions& completions);

  const Machine& machine() const { return machine_; }
  const std::vector<TransitionId>& incoming(StateId state) const { return incoming_[state]; }

  /// Which tokens can come after `word` in the input when `action` is the right one.
  Question ask(const Action& action, const std::vector<Symbol>& word);

  StateId state_of(Question question) const { return std::get<StateId>(questions_[question]); }
  const Answer& answer(Question question);

  /// What a question about a kernel item comes to in the state that `transition` leaves; none if
  /// the item does not come from there.
  Question below(Question kernel, TransitionId transition);

  /// The union of the answers over all stacks.
  const BitSet& merged(Question question);

  std::size_t work() const { return work_ + completions_.work(); }

 private:
  enum class About : std::uint8_t { shifts, symbol, item, kernel_item };
  using WordId = std::uint32_t;

  struct StateIndex {
    std::multimap<Symbol, CoreId> readers;
    std::multimap<CoreId, Symbol> predictors;
  };

  Question question(StateId state, About about, std::uint32_t subject, WordId word);
  const StateIndex& index_of(StateId state);
  void expand(Question question, Answer& answer, std::vector<Question>& further);
  std::vector<Question> sources(Question question);

  const cfg::Grammar& grammar_;
  const Machine& machine_;
  const Cores& cores_;
  cfg::Completions& completions_;
  std::vector<std::vector<TransitionId>> incoming_;
  std::vector<std::vector<CoreId>> items_;  // ascending, for each state
  std::vector<std::vector<CoreId>> kernels_;
  HashMap<std::pair<Symbol, CoreId>, CoreId> before_;
  HashMap<StateId, StateIndex> indices_;
  Interner<std::vector<Symbol>> words_;
  Interner<std::tuple<StateId, About, std::uint32_t, WordId>, Question> questions_;
  HashMap<Question, Answer> answers_;
  HashMap<Question, BitSet> merged_;
  std::size_t work_ = 0;
};

}  // namespace readback::lr

// How the lookahead of an action depends on the stack under it.
//
// A *question* asks which tokens can come after a given word, once some symbol or item of a state
// is done with. Within the state the answer is some tokens that always can, and the answers to some
// questions about its kernel items. Those are put to the state below on the stack, and so on down.
// Only the questions that somebody asks are ever worked out.
#pragma once

#include <cstdint>
#include <deque>
#include <span>
#include <tuple>
#include <utility>
#include <vector>

#include "cfg/completions.hpp"
#include "lr/actions.hpp"
#include "lr/cores.hpp"
#include "support/limits.hpp"

namespace readback::lr {

using Question = Id<struct QuestionTag>;

class Influence {
 public:
  struct Answer {
    BitSet always;
    std::vector<Question> kernel;

    bool is_nothing() const { return always.empty() && kernel.empty(); }
    bool operator==(const Answer&) const = default;
    std::size_t hash() const { return hash_of(always, kernel); }
  };

  /// `machine` has LR(0) items, made with `cores`.
  Influence(const cfg::Grammar& grammar, const Machine& machine, const Cores& cores,
            cfg::Completions& completions, const Budget& budget);
  Influence(const Influence&) = delete;
  Influence& operator=(const Influence&) = delete;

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

  /// Throws LimitExceeded if the questions so far have taken too many steps.
  void check_work() const {
    budget_.check_work((work_ + completions_.work()) / 10, "steps to look further ahead");
  }

 private:
  enum class About : std::uint8_t { shifts, symbol, item, kernel_item };
  using WordId = std::uint32_t;

  using Prediction = std::pair<CoreId, Symbol>;

  /// A question's answer is its own tokens and the answers to its parts. Only a kernel item has
  /// parts in other states: one for each way into its own.
  struct Knowledge {
    BitSet own;
    std::vector<Question> parts;
    const Answer* answer = nullptr;
    SetId merged;
    Question last_part_of;  ///< the last question whose answer has taken this one in
    bool is_expanded = false;
  };

  Question question(StateId state, About about, std::uint32_t subject, WordId word);
  WordId number_of(std::span<const Symbol> word);
  /// The state's item that reads `symbol` and then is `after`, if it has one.
  CoreId reader(StateId state, Symbol symbol, CoreId after) const;
  const cfg::Completions::Answer& completion(CoreId rest, WordId word);
  const Knowledge& expanded(Question question);
  void expand_symbol(StateId state, Symbol symbol, WordId word, Knowledge& known);
  void expand_item(StateId state, CoreId item, WordId word, Knowledge& known);

  const cfg::Grammar& grammar_;
  const Machine& machine_;
  const Cores& cores_;
  cfg::Completions& completions_;
  const Budget& budget_;
  std::vector<std::vector<TransitionId>> incoming_;
  std::vector<std::vector<CoreId>> kernels_;  // each ascending
  std::vector<Prediction> predictors_;  // ascending: each production's first core and left side
  Interner<std::vector<Symbol>> words_;
  std::vector<WordId> tails_;  // each word without its first token
  HashMap<std::pair<CoreId, WordId>, cfg::Completions::Answer> rests_;
  Interner<std::tuple<StateId, About, std::uint32_t, WordId>, Question> questions_;
  std::deque<Knowledge> known_;
  std::deque<Answer> answers_;
  SetPool unions_;
  std::vector<Question> pending_;
  std::size_t work_ = 0;
};

}  // namespace readback::lr

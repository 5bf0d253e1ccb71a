// Each subexpression is built onward from a given state and ends in a state of its own. No move
// ever leads back into the given state, so parts that share one cannot leak into each other, and
// each choice, option and iteration is exactly one fork.
#include <utility>

#include "regular/automaton.hpp"
#include "regular/dfa.hpp"

namespace readback::regular {
namespace {

class EpsilonNfaBuilder {
 public:
  Automaton build(const Expression& expression) && {
    automaton_.finals = {onward(0, expression)};
    return std::move(automaton_);
  }

 private:
  using Kind = Expression::Kind;

  State onward(State from, const Expression& expression) {
    switch (expression.kind) {
      case Kind::leaf: {
        const State to = automaton_.add_state();
        read(from, expression.letters, to);
        return to;
      }
      case Kind::sequence:
        for (const Expression& part : expression.parts) from = onward(from, part);
        return from;
      case Kind::choice:
      case Kind::option: return either(from, expression);
      case Kind::repeat: return iterations(from, expression);
      case Kind::difference: return embed(from, subtract(expression.parts[0], expression.parts[1]));
    }
    return from;
  }

  State either(State from, const Expression& expression) {
    std::vector<State> ends;
    for (const Expression& part : expression.parts) ends.push_back(onward(fork(from), part));
    if (expression.kind == Kind::option) ends.push_back(from);
    return join(ends);
  }

  State iterations(State from, const Expression& expression) {
    std::vector<State> ends;
    for (const std::uint32_t done : indices(expression.parts)) {
      if (done >= expression.least) ends.push_back(from);
      const State start = fork(from);
      from = onward(start, expression.parts[done]);
      if (expression.most == kUnbounded && done + 1 == expression.parts.size()) {
        automaton_.add_move(from, kNone, start);
      }
    }
    ends.push_back(from);
    return join(ends);
  }

  State embed(State from, const Dfa& dfa) {
    const State first = fork(from);
    automaton_.state_count += size32(dfa.states) - 1;
    std::vector<State> ends;
    for (const State state : indices(dfa.states)) {
      for (const Dfa::Edge& edge : dfa.states[state].edges) {
        read(first + state, RangeSet(edge.range.low, edge.range.high), first + edge.to);
      }
      if (dfa.states[state].colour != 0) ends.push_back(first + state);
    }
    return join(ends);
  }

  void read(State from, RangeSet letters, State to) {
    automaton_.add_move(from, size32(automaton_.letters), to);
    automaton_.letters.push_back(std::move(letters));
  }

  State fork(State from) { return join({from}); }

  State join(const std::vector<State>& ends) {
    const State to = automaton_.add_state();
    for (const State end : ends) automaton_.add_move(end, kNone, to);
    return to;
  }

  Automaton automaton_;
};

}  // namespace

Automaton epsilon_nfa(const Expression& expression) {
  return EpsilonNfaBuilder().build(expression);
}

}  // namespace readback::regular

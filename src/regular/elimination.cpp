// Edges carry expressions. A state is taken out by joining each edge into it, its loop and each
// edge out of it; the state with the fewest such pairs goes first, which keeps the result small.
#include "regular/elimination.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::regular {
namespace {

class Eliminator {
 public:
  explicit Eliminator(const Automaton& automaton)
      : source_(automaton.state_count), sink_(source_ + 1), out_(sink_ + 1), in_(sink_ + 1) {
    add(source_, 0, sequence({}));
    for (const Move& move : automaton.moves) {
      add(move.from, move.to,
          move.is_epsilon() ? sequence({}) : leaf(automaton.letters[move.position]));
    }
    for (const State state : automaton.finals) add(state, sink_, sequence({}));
  }

  Expression run() && {
    std::set<std::pair<std::size_t, State>> queue;
    for (State state = 0; state < source_; ++state) queue.emplace(cost(state), state);
    while (!queue.empty()) {
      const auto [known, state] = queue.extract(queue.begin()).value();
      if (cost(state) > known) {
        queue.emplace(cost(state), state);
      } else {
        eliminate(state);
      }
    }
    return either(std::move(out_[source_][sink_]));
  }

 private:
  using Ways = std::vector<Expression>;

  static bool is_empty_word(const Expression& expression) {
    return expression.kind == Expression::Kind::sequence && expression.parts.empty();
  }

  static Expression either(Ways ways) {
    const bool may_be_empty = std::erase_if(ways, is_empty_word) > 0;
    if (!may_be_empty) return choice(std::move(ways));
    return ways.empty() ? sequence({}) : option(choice(std::move(ways)));
  }

  std::size_t cost(State state) const { return in_[state].size() * out_[state].size(); }

  void add(State from, State to, Expression way) {
    enforce_limit(nodes_ += node_count(way), limits::kExpressionNodes,
                  "parts to make an expression of an automaton");
    enforce_limit(depth(way), limits::kNesting, "levels of nesting");
    out_[from][to].push_back(std::move(way));
    in_[to].insert(from);
  }

  Expression remove(State from, State to) {
    in_[to].erase(from);
    return either(std::move(out_[from].extract(to).mapped()));
  }

  void eliminate(State state) {
    Expression loop = in_[state].contains(state) ? remove(state, state) : sequence({});
    if (!is_empty_word(loop)) loop = repeat(std::move(loop), 0, kUnbounded);
    std::vector<std::pair<State, Expression>> exits;
    while (!out_[state].empty()) {
      const State to = out_[state].begin()->first;
      exits.emplace_back(to, remove(state, to));
    }
    while (!in_[state].empty()) {
      const State from = *in_[state].begin();
      const Expression entry = remove(from, state);
      for (const auto& [to, exit] : exits) {
        std::vector<Expression> items;
        for (const Expression* part : {&entry, &std::as_const(loop), &std::as_const(exit)}) {
          if (part->kind == Expression::Kind::sequence) {
            append(items, part->parts);
          } else {
            items.push_back(*part);
          }
        }
        add(from, to, sequence(std::move(items)));
      }
    }
  }

  State source_;
  State sink_;
  std::vector<std::map<State, Ways>> out_;
  std::vector<std::set<State>> in_;
  std::size_t nodes_ = 0;
};

}  // namespace

Expression to_expression(const Automaton& automaton) { return Eliminator(automaton).run(); }

Expression to_expression(const Dfa& dfa) {
  Automaton automaton{std::max(size32(dfa.states), 1U), {}, {}, {}};
  for (const State state : indices(dfa.states)) {
    if (dfa.states[state].colour != 0) automaton.finals.push_back(state);
    std::map<State, std::vector<Range>> targets;
    for (const Dfa::Edge& edge : dfa.states[state].edges) targets[edge.to].push_back(edge.range);
    for (auto& [to, ranges] : targets) {
      automaton.add_move(state, size32(automaton.letters), to);
      automaton.letters.emplace_back(std::move(ranges));
    }
  }
  return to_expression(automaton);
}

}  // namespace readback::regular

// Simplifying the star normal form is often enough, and keeps the author's shape. Failing that,
// eliminating the states of a deterministic automaton gives an expression with one reading for
// each path, and so for each word. That is tried on the parts at fault and on the whole, and from
// both ends of the word, since one of the two automata may be exponentially smaller.
#include "regular/equivalent.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "regular/dfa.hpp"
#include "regular/divergence.hpp"
#include "regular/star_normal_form.hpp"
#include "regular/terms.hpp"
#include "regular/two_paths.hpp"
#include "support/limits.hpp"

namespace readback::regular {
namespace {

// Past these an attempt is given up, which is no error.
constexpr std::size_t kAttemptSteps = 1'000'000;
constexpr std::size_t kAttemptStates = 2'000;
constexpr std::size_t kRepairedNodes = 500;
constexpr int kRepairs = 8;

/// An automaton whose edges are terms, with a new first and a new last state.
class StateEliminator {
 public:
  StateEliminator(const Dfa& dfa, Terms& terms)
      : terms_(terms), first_(size32(dfa.states)), out_(first_ + 2), in_(first_ + 2) {
    connect(first_, Terms::kEmptyWord, 0);
    for (const State state : indices(dfa.states)) {
      std::map<State, std::vector<Range>> ranges;
      for (const auto& [range, to] : dfa.states[state].edges) ranges[to].push_back(range);
      for (const auto& [to, all] : ranges) connect(state, terms_.one_of(RangeSet(all)), to);
      if (dfa.states[state].colour != 0) connect(state, Terms::kEmptyWord, first_ + 1);
    }
  }

  /// Takes the cheapest state first, and of those the furthest from the start.
  Term run() && {
    std::vector<std::size_t> costs(first_);
    for (const State state : indices(costs)) costs[state] = cost(state);
    for (State left = first_; left > 0; --left) {
      const auto cheapest = std::min_element(costs.rbegin(), costs.rend());
      *cheapest = SIZE_MAX;
      for (const State neighbour : eliminate(static_cast<State>(costs.rend() - cheapest - 1))) {
        if (neighbour < first_) costs[neighbour] = cost(neighbour);
      }
    }
    return out_[first_].empty() ? terms_.one_of({}) : out_[first_].begin()->second;
  }

 private:
  void connect(State from, Term term, State to) {
    const auto [edge, is_new] = out_[from].emplace(to, term);
    if (!is_new) edge->second = terms_.either(edge->second, term);
    if (from != to) in_[to].insert(from);
  }

  /// How many leaves would be written again.
  std::size_t cost(State state) const {
    const std::size_t ins = in_[state].size();
    const std::size_t outs = out_[state].size() - out_[state].count(state);
    if (outs == 0) return 0;
    std::size_t leaves = 0;
    for (const State from : in_[state]) {
      leaves += terms_.leaf_count(out_[from].at(state)) * (outs - 1);
    }
    for (const auto& [to, term] : out_[state]) {
      leaves += terms_.leaf_count(term) * ((to == state ? ins * outs : ins) - 1);
    }
    return leaves;
  }

  /// Returns the states that were its neighbours.
  std::set<State> eliminate(State state) {
    std::map<State, Term> leaving = std::exchange(out_[state], {});
    const auto self = leaving.extract(state);
    const Term loop = self ? terms_.repeated(self.mapped(), 0, kUnbounded) : Terms::kEmptyWord;
    std::set<State> neighbours = std::exchange(in_[state], {});
    for (const State from : neighbours) {
      const Term entering = out_[from].extract(state).mapped();
      for (const auto& [to, term] : leaving)
        connect(from, terms_.chain({entering, loop, term}), to);
    }
    for (const auto& [to, term] : leaving) {
      in_[to].erase(state);
      neighbours.insert(to);
    }
    return neighbours;
  }

  Terms& terms_;
  State first_;
  std::vector<std::map<State, Term>> out_;
  std::vector<std::set<State>> in_;  ///< without a state's own loop
};

Expression mirrored(Expression expression) {
  for (Expression& part : expression.parts) part = mirrored(std::move(part));
  if (expression.kind == Expression::Kind::sequence) std::ranges::reverse(expression.parts);
  return expression;
}

/// What `make` gives, unless it runs into a limit.
template <class Make>
std::optional<Expression> attempt(Make make) {
  try {
    return make();
  } catch (const LimitExceeded&) {
    return std::nullopt;
  }
}

std::optional<Expression> smaller(std::optional<Expression> one, std::optional<Expression> other) {
  if (!one || (other && node_count(*other) < node_count(*one))) return other;
  return one;
}

/// The part of `expression` that `copy`, a part of `copies`, was unrolled from; or null.
Expression* original_of(const Expression* copy, const Expression& copies, Expression& expression) {
  if (copy == &copies) return &expression;
  for (const std::size_t index : indices(copies.parts)) {
    Expression& part = expression.parts[std::min(index, expression.parts.size() - 1)];
    if (Expression* found = original_of(copy, copies.parts[index], part)) return found;
  }
  return nullptr;
}

class Rewriter {
 public:
  explicit Rewriter(std::size_t most_leaves) : most_leaves_(most_leaves) {}

  Expression simplified(const Expression& expression) const {
    Terms terms(most_leaves_, kAttemptSteps);
    return terms.expression(terms.of(expression));
  }

  std::optional<Expression> determinised(const Expression& expression) const {
    return smaller(attempt([&] { return through_dfa(expression); }),
                   attempt([&] { return mirrored(through_dfa(mirrored(expression))); }));
  }

  /// Determinises one subexpression at fault after another, which leaves the rest as it was.
  std::optional<Expression> repaired(Expression expression) const {
    for (int repairs = 0; repairs < kRepairs; ++repairs) {
      const Expression copies = unrolled(expression);
      if (node_count(copies) > kRepairedNodes) break;
      const std::optional<TwoPaths> paths = two_readings(all_readings(copies));
      if (!paths) return expression;
      const Divergence fault = divergence(copies, *paths);
      Expression& part = *original_of(fault.whole.part, copies, expression);
      Expression& culprit = part.kind == Expression::Kind::sequence ? group(part, fault) : part;
      std::optional<Expression> mended = determinised(culprit);
      if (!mended) break;
      culprit = std::move(*mended);
      expression = simplified(expression);
    }
    return std::nullopt;
  }

 private:
  Expression through_dfa(const Expression& expression) const {
    const Dfa dfa = minimal_dfa(epsilon_nfa(unrolled(expression)), kAttemptSteps / 2);
    enforce_limit(dfa.states.size(), kAttemptStates, "states to eliminate");
    Terms terms(most_leaves_, kAttemptSteps);
    return terms.expression(StateEliminator(dfa, terms).run());
  }

  /// Makes one part of those in a sequence that the two readings share out differently.
  static Expression& group(Expression& whole, const Divergence& fault) {
    const Expression* const copies = fault.whole.part->parts.data();
    const auto first = whole.parts.begin() + (fault.one.front().part - copies);
    const auto last = whole.parts.begin() + (fault.one.back().part - copies) + 1;
    *first = sequence({first, last});
    return *(whole.parts.erase(first + 1, last) - 1);
  }

  std::size_t most_leaves_;
};

}  // namespace

std::optional<Expression> unambiguous_equivalent(const Expression& expression) {
  const Rewriter rewriter(3 * leaves(expression).size() + 30);
  Expression simple = star_normal_form(expression).expression;
  simple = attempt([&] { return rewriter.simplified(simple); }).value_or(simple);
  const auto as_it_is = [&]() -> std::optional<Expression> {
    const Expression copies = unrolled(simple);
    if (two_readings(all_readings(copies))) return std::nullopt;
    return simple;
  };
  if (auto unambiguous = attempt(as_it_is)) return unambiguous;
  return smaller(attempt([&] { return rewriter.repaired(simple); }), rewriter.determinised(simple));
}

}  // namespace readback::regular

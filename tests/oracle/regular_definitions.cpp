#include "oracle/regular_definitions.hpp"

#include <algorithm>
#include <array>
#include <set>
#include <utility>
#include <vector>

#include "support/sorted.hpp"

namespace readback::oracle::patterns {

namespace {

using regular::Automaton;
using regular::Expression;
using regular::State;
using Kind = Expression::Kind;

/// Counts become sequences and options, so that the only repeats left are `*` and `+`.
Expression without_counts(Expression expression) {
  for (Expression& part : expression.parts) part = without_counts(part);
  if (expression.kind != Kind::repeat) return expression;
  const Expression body = expression.parts[0];
  std::vector<Expression> parts(expression.least, body);
  if (expression.most == regular::kUnbounded) {
    if (parts.empty()) return expression;
    parts.back() = regular::repeat(body, 1, regular::kUnbounded);
  } else {
    Expression rest;
    for (std::uint32_t i = expression.least; i < expression.most; ++i) {
      rest = regular::option(regular::sequence({body, rest}));
    }
    parts.push_back(rest);
  }
  return regular::sequence(parts);
}

struct Ends {
  std::vector<State> first;
  std::vector<State> last;
  bool nullable;
};

/// Returns whether all the moves are new.
bool follow(Automaton& automaton, const std::vector<State>& last, const std::vector<State>& first) {
  bool all_new = true;
  for (const State from : last) {
    for (const State to : first) {
      const regular::Move move{from, to - 1, to};
      if (contains(automaton.moves, move)) {
        all_new = false;
      } else {
        automaton.moves.push_back(move);
      }
    }
  }
  return all_new;
}

Ends ends_of(const Expression& expression, Textbook& book) {
  if (expression.is_leaf()) {
    book.glushkov.letters.push_back(expression.letters);
    const State state = book.glushkov.add_state();
    return {{state}, {state}, false};
  }
  Ends all{{}, {}, expression.kind == Kind::sequence || expression.kind == Kind::option};
  for (const Expression& part : expression.parts) {
    const Ends ends = ends_of(part, book);
    if (expression.kind == Kind::sequence) {
      follow(book.glushkov, all.last, ends.first);
      if (all.nullable) append(all.first, ends.first);
      if (!ends.nullable) all.last.clear();
      all.nullable &= ends.nullable;
    } else {
      book.epsilon_normal &= !(all.nullable && ends.nullable);
      append(all.first, ends.first);
      all.nullable |= ends.nullable;
    }
    append(all.last, ends.last);
  }
  if (expression.kind == Kind::repeat) {
    book.epsilon_normal &= !all.nullable;
    book.star_normal &= follow(book.glushkov, all.last, all.first) && !all.nullable;
    all.nullable |= expression.least == 0;
  }
  return all;
}

/// The states of the automaton's cube that one or more letters lead to from `from`.
using Triple = std::array<State, 3>;
std::set<Triple> reached_triples(const std::vector<std::array<std::set<State>, 2>>& next,
                                 const Triple& from) {
  std::set<Triple> reached;
  for (std::vector<Triple> pending{from}; !pending.empty();) {
    const Triple at = pending.back();
    pending.pop_back();
    for (const std::size_t letter : {0U, 1U}) {
      for (const State p : next[at[0]][letter]) {
        for (const State q : next[at[1]][letter]) {
          for (const State r : next[at[2]][letter]) {
            if (reached.insert({p, q, r}).second) pending.push_back({p, q, r});
          }
        }
      }
    }
  }
  return reached;
}

}  // namespace

Textbook textbook(const Expression& expression) {
  Textbook book;
  Automaton& automaton = book.glushkov;
  const Ends ends = ends_of(without_counts(expression), book);
  follow(automaton, {0}, ends.first);
  automaton.finals = ends.last;
  if (ends.nullable) automaton.finals.push_back(0);
  for (const regular::Move& one : automaton.moves) {
    for (const regular::Move& other : automaton.moves) {
      book.deterministic &=
          one.from != other.from || one.to == other.to ||
          !automaton.letters[one.position].intersects(automaton.letters[other.position]);
    }
  }
  return book;
}

std::uint32_t naive_degree(const Automaton& automaton) {
  const std::uint32_t count = automaton.state_count;
  std::vector<std::array<std::set<State>, 2>> next(count);
  Graph graph(count);
  for (const auto& [from, position, to] : automaton.moves) graph[from].push_back(to);
  for (const auto& [from, position, to] : automaton.moves) {
    for (const regular::Letter letter : {0U, 1U}) {
      if (!automaton.letters[position].contains('a' + letter)) continue;
      if (!next[from][letter].insert(to).second && reachable(graph, {to})[from]) return kNone;
    }
  }
  std::vector<std::pair<State, State>> links;
  for (const State p : indices(graph)) {
    const std::vector<bool> later = reachable(graph, graph[p]);
    for (const State q : indices(graph)) {
      if (p == q || !later[p] || !later[q] ||
          !reached_triples(next, {p, p, q}).contains({p, q, q})) {
        continue;
      }
      // A link inside one loop closes to two cycles through p, and any two such cycles hold a link.
      if (reachable(graph, {q})[p]) return kNone;
      links.emplace_back(p, q);
    }
  }
  std::vector<std::uint32_t> degrees(count);
  for (std::uint32_t round = 0; round < count; ++round) {
    for (const auto& [p, q] : links) degrees[q] = std::max(degrees[q], degrees[p] + 1);
    for (const auto& [from, position, to] : automaton.moves) {
      degrees[to] = std::max(degrees[to], degrees[from]);
    }
  }
  return std::ranges::max(degrees);
}

}  // namespace readback::oracle::patterns

// Glushkov's first, last and follow sets, computed with multiplicities that stop at two. The plain
// sets would hide the ambiguity of `(a*)*` and of `a* | b*` (§9.4).
#include <algorithm>
#include <utility>

#include "regular/automaton.hpp"

namespace readback::regular {
namespace {

int capped(int ways) { return std::min(ways, 2); }

struct End {
  Position position;
  int ways;
};

/// How a subexpression can start and end, and in how many ways it matches nothing.
struct Fringe {
  std::vector<End> first;
  std::vector<End> last;
  int empty = 0;
};

void add_ends(std::vector<End>& ends, const std::vector<End>& more, int factor) {
  if (factor == 0) return;
  for (const auto& [position, ways] : more) ends.push_back({position, capped(ways * factor)});
}

class GlushkovBuilder {
 public:
  Automaton build(const Expression& expression) && {
    const Fringe whole = fringe(expression);
    for (const End& end : whole.first) link(0, end, 1);
    automaton_.finals.assign(static_cast<std::size_t>(whole.empty), 0);
    for (const auto& [position, ways] : whole.last) {
      automaton_.finals.insert(automaton_.finals.end(), static_cast<std::size_t>(ways),
                               position + 1);
    }
    std::ranges::sort(automaton_.moves);
    return std::move(automaton_);
  }

 private:
  using Kind = Expression::Kind;

  Fringe fringe(const Expression& expression) {
    Fringe result;
    if (expression.is_leaf()) {
      const End only{automaton_.add_state() - 1, 1};
      automaton_.letters.push_back(expression.letters);
      return {{only}, {only}, 0};
    }
    if (expression.kind == Kind::repeat) return iterations(expression);
    if (expression.kind == Kind::sequence) {
      result.empty = 1;
      for (const Expression& part : expression.parts) extend(result, fringe(part));
      return result;
    }
    result.empty = expression.kind == Kind::option ? 1 : 0;
    for (const Expression& part : expression.parts) {
      const Fringe alternative = fringe(part);
      add_ends(result.first, alternative.first, 1);
      add_ends(result.last, alternative.last, 1);
      result.empty = capped(result.empty + alternative.empty);
    }
    return result;
  }

  /// Folds from the right: each iteration is followed by the rest, which may be optional.
  Fringe iterations(const Expression& expression) {
    std::vector<Fringe> copies;
    for (const Expression& part : expression.parts) copies.push_back(fringe(part));
    if (expression.most == kUnbounded) loop(copies.back());
    Fringe rest{{}, {}, 1};
    for (; !copies.empty(); copies.pop_back()) {
      extend(copies.back(), std::move(rest));
      rest = std::move(copies.back());
      if (copies.size() > expression.least) rest.empty = capped(rest.empty + 1);
    }
    return rest;
  }

  /// One or more times. Iterations that match nothing can be put in anywhere.
  void loop(Fringe& body) {
    if (body.empty > 0) {
      for (End& end : body.first) end.ways = 2;
      for (End& end : body.last) end.ways = 2;
      body.empty = 2;
    }
    follow(body.last, body.first);
  }

  void extend(Fringe& left, Fringe right) {
    follow(left.last, right.first);
    add_ends(left.first, right.first, left.empty);
    add_ends(right.last, left.last, right.empty);
    left.last = std::move(right.last);
    left.empty = capped(left.empty * right.empty);
  }

  void follow(const std::vector<End>& last, const std::vector<End>& first) {
    for (const End& before : last) {
      for (const End& after : first) link(before.position + 1, after, before.ways);
    }
  }

  void link(State from, End to, int ways) {
    for (int way = 0; way < capped(ways * to.ways); ++way) {
      automaton_.add_move(from, to.position, to.position + 1);
    }
  }

  Automaton automaton_;
};

}  // namespace

Automaton glushkov(const Expression& expression) { return GlushkovBuilder().build(expression); }

}  // namespace readback::regular

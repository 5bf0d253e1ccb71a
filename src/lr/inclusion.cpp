// What a transition *reads* is FIRST of the rests behind it; it *includes* the context of a handle
// that it can end. Both are edges of one graph, and a context is the union of all that it reaches.
//
// Handles of one nonterminal whose first symbols lead to the same states go the same ways from
// there. So those are followed once, and include one *bundle* that unites the handles' contexts.
// Few contexts differ, so each set is kept once.
#include "lr/inclusion.hpp"

#include <deque>
#include <span>
#include <utility>

#include "support/flat_graph.hpp"
#include "support/marks.hpp"

namespace readback::lr {
namespace {

class Inclusion {
 public:
  Inclusion(const cfg::Grammar& grammar, const Machine& machine, cfg::FirstSets& first)
      : grammar_(grammar), machine_(machine), first_(first), leaving_(grammar.symbol_count()) {
    // The first vertices are the tokens, and have the sets with the same numbers.
    for (const Symbol token : IdRange<Symbol>(0, grammar.token_count))
      add_vertex(sets_.intern({token}));
    vertices_.reserve(machine.transitions().size());
    for (const auto& [from, symbol, to] : machine.transitions()) {
      vertices_.push_back(grammar.is_token(symbol) ? symbol : add_vertex());
    }
    for (const ProductionId id : indices<ProductionId>(grammar.productions)) {
      const std::vector<Symbol>& right = grammar.productions[id].right;
      const Symbol corner = right.empty() ? Symbol() : right.front();
      corners_.emplace_back(corner,
                            right.empty() || grammar.is_token(corner) ? Rest() : rest_of(id, 1));
    }
  }

  Contexts run() && {
    edges_.emplace_back(vertices_[machine_.find(kStartState, grammar_.start())], kEndOfInput);
    for (const StateId state : machine_.states()) {
      for (const TransitionId id : machine_.transitions_from(state))
        leaving_[machine_[id].symbol] = id;
      for (const TransitionId id : machine_.transitions_from(state)) {
        if (!grammar_.is_token(machine_[id].symbol)) add_handle(id);
      }
    }
    unite(FlatGraph(set_of_.size(), std::exchange(edges_, {})));
    for (std::uint32_t& vertex : vertices_) vertex = set_of_[vertex];
    return {std::move(vertices_), std::move(sets_).release()};
  }

 private:
  struct Rest {
    std::uint32_t tokens = kNone;  ///< a vertex with those that it can start with, if any
    bool is_nullable = true;
  };

  std::uint32_t add_vertex(SetId set = {}) {
    set_of_.push_back(set);
    return size32(set_of_) - 1;
  }

  Rest rest_of(ProductionId id, std::size_t from) {
    if (from == grammar_.productions[id].right.size()) return {};
    const auto [entry, is_new] = rests_.try_emplace({id, from});
    if (is_new) {
      BitSet tokens = first_.of_rest(id, from);
      entry->second.is_nullable = tokens.contains(first_.words().empty());
      tokens.erase(first_.words().empty());
      if (!tokens.empty()) entry->second.tokens = add_vertex(sets_.intern(std::move(tokens)));
    }
    return entry->second;
  }

  void add_handle(TransitionId start) {
    const Symbol left = machine_[start].symbol;
    ways_.assign(1, left);
    for (const ProductionId id : grammar_.productions_of(left)) {
      const auto& [corner, rest] = corners_[id];
      if (!corner.exists()) continue;
      if (!grammar_.is_token(corner)) add_edges(leaving_[corner], rest, vertices_[start]);
      ways_.push_back(machine_[leaving_[corner]].to);
    }
    if (ways_.size() == 1) return;
    const std::uint32_t number = known_ways_.intern(ways_);
    if (number == bundles_.size()) bundles_.push_back(add_bundle(start));
    edges_.emplace_back(bundles_[number], vertices_[start]);
  }

  std::uint32_t add_bundle(TransitionId start) {
    const std::uint32_t bundle = add_vertex();
    follow_productions(grammar_, machine_, start,
                       [&](ProductionId id, auto index, TransitionId on) {
                         if (index > 0 && !grammar_.is_token(machine_[on].symbol))
                           add_edges(on, rest_of(id, index + 1), bundle);
                       });
    return bundle;
  }

  /// `rest` stands behind the transition in a production whose context is that of `outer`.
  void add_edges(TransitionId on, Rest rest, std::uint32_t outer) {
    if (rest.tokens != kNone) edges_.emplace_back(vertices_[on], rest.tokens);
    if (rest.is_nullable) edges_.emplace_back(vertices_[on], outer);
  }

  void unite(const FlatGraph& graph) {
    Marks marks(sets_.size() + graph.size());
    std::vector<std::uint32_t> parts;
    Interner<std::vector<std::uint32_t>> known_parts;
    std::vector<SetId> unions;
    visit_components(graph, [&](std::span<const std::uint32_t> members) {
      if (set_of_[members.front()].exists()) return;
      for (const std::uint32_t vertex : members) {
        for (const std::uint32_t next : graph[vertex]) {
          if (set_of_[next].exists()) marks.insert(set_of_[next]);
        }
      }
      parts.clear();
      marks.drain([&](std::uint32_t set) { parts.push_back(set); });
      const std::uint32_t number = known_parts.intern(parts);
      if (number == unions.size()) {
        BitSet all;
        for (const std::uint32_t set : parts) all.insert_all(sets_[SetId(set)]);
        unions.push_back(sets_.intern(std::move(all)));
      }
      for (const std::uint32_t vertex : members) set_of_[vertex] = unions[number];
    });
  }

  const cfg::Grammar& grammar_;
  const Machine& machine_;
  cfg::FirstSets& first_;
  SetPool sets_;
  std::vector<SetId> set_of_;            // each vertex, once that is known
  std::vector<std::uint32_t> vertices_;  // of the transitions
  std::deque<FlatGraph::Edge> edges_;
  HashMap<std::pair<ProductionId, std::size_t>, Rest> rests_;
  std::vector<std::pair<Symbol, Rest>> corners_;  // each production's first symbol, and the rest
  std::vector<TransitionId> leaving_;             // the state at hand, by symbol
  std::vector<std::uint32_t> ways_;  // a nonterminal, and where its productions lead first
  Interner<std::vector<std::uint32_t>> known_ways_;
  std::vector<std::uint32_t> bundles_;  // the vertex for each of those
};

}  // namespace

Contexts contexts_by_inclusion(const cfg::Grammar& grammar, const Machine& machine,
                               cfg::FirstSets& first) {
  return Inclusion(grammar, machine, first).run();
}

}  // namespace readback::lr

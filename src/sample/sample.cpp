// Each sentence is aimed at one move that none has taken yet. It follows a route from the start
// rule to that move, and is random elsewhere. Scanner, precedence and preferences may refuse what
// the rules allow, so a move counts only once the parser has accepted a sentence with it. Later
// rounds try other routes, with less and less around them.
#include "sample/sample.hpp"

#include <algorithm>
#include <optional>
#include <set>
#include <utility>

#include "sample/network.hpp"
#include "sample/speller.hpp"

namespace readback::sample {
namespace {

/// A move on a route, which goes on inside the rule that the move reads, or else after it.
struct Leg {
  MoveId move;
  bool enters = false;
};

class Sampler {
 public:
  Sampler(const grammar::Grammar& grammar, const scanner::Scanner& scanner,
          const std::function<bool(std::string_view)>& accepts, const Request& request)
      : network_(grammar),
        start_(network_.starts[grammar.start]),
        accepts_(accepts),
        request_(request),
        random_(request.seed),
        speller_(grammar, scanner, random_),
        is_covered_(network_.moves.size()),
        tried_in_(network_.moves.size()) {}

  void cover() {
    constexpr std::size_t kRounds = 60;
    for (std::size_t round = 0; round < kRounds; ++round) {
      plan_routes(round % 2 == 0);
      for (const StateId state : indices<StateId>(network_.states)) {
        if (state != start_ && !reached_by_[state].move.exists()) continue;
        for (const MoveId goal : network_.states[state].moves) {
          if (!is_covered_[goal]) attempt(route_to(goal), request_.size >> round % 6, round == 0);
        }
      }
    }
  }

  void fill_up() {
    constexpr std::size_t kPatience = 1000;
    for (std::size_t failures = 0; sentences_.size() < request_.count && failures < kPatience;) {
      failures = attempt({}, request_.size, false) ? 0 : failures + 1;
    }
  }

  /// One warning for each symbol. What reads none is blamed on its rule, if nothing else is.
  void warn_of_rest(text::Diagnostics& warnings) const {
    std::set<std::pair<const text::Source*, std::uint32_t>> told;
    for (const bool reads : {true, false}) {
      for (const MoveId id : indices<MoveId>(network_.moves)) {
        const Move& move = network_.moves[id];
        if (is_covered_[id] || move.symbols.empty() == reads || !is_first_gap(id)) continue;
        if (!told.emplace(move.span.source, move.span.begin).second) continue;
        warnings.push_back(
            text::warning(move.span, "uncovered",
                          std::string(reads ? "no sample goes this way"
                                            : "no sample goes one way through this rule") +
                              ": the scanner or the parser refused all that were tried"));
      }
    }
  }

  std::vector<std::string> sentences() && { return std::move(sentences_); }

 private:
  /// Whether samples come up to the move, reading nothing more, and do not go on by it to a symbol.
  bool is_first_gap(MoveId id) const {
    const Move& move = network_.moves[id];
    if (move.symbols.empty()) {
      return is_visited(move.from) && (!move.to.exists() || is_visited(move.to));
    }
    StateId state = move.from;
    for (Leg leg; !is_visited(state) && (leg = reached_by_[state]).move.exists();) {
      if (!network_.moves[leg.move].symbols.empty()) return false;
      state = network_.moves[leg.move].from;
    }
    return true;
  }

  bool is_visited(StateId state) const {
    return std::ranges::any_of(network_.states[state].moves,
                               [&](MoveId move) { return is_covered_[move]; });
  }

  /// A spanning tree of the network, with the shortest routes or with random ones.
  void plan_routes(bool shortest) {
    reached_by_.assign(network_.states.size(), {});
    std::vector<StateId> queue{start_};
    for (std::size_t next = 0; next < queue.size(); ++next) {
      if (!shortest) std::swap(queue[next], queue[next + random_.below(queue.size() - next)]);
      for (const MoveId move : network_.states[queue[next]].moves) {
        for (const bool enters : {false, true}) {
          const StateId to = enters ? network_.entered_by(move) : network_.moves[move].to;
          if (!to.exists() || to == start_ || reached_by_[to].move.exists()) continue;
          reached_by_[to] = {move, enters};
          queue.push_back(to);
        }
      }
    }
  }

  /// Backwards.
  std::vector<Leg> route_to(MoveId goal) const {
    std::vector<Leg> route{{goal}};
    for (StateId at; (at = network_.moves[route.back().move].from) != start_;) {
      route.push_back(reached_by_[at]);
    }
    return route;
  }

  bool attempt(std::vector<Leg> route, std::size_t size, bool seeks_new) {
    derive(std::move(route), size, seeks_new);
    std::optional<std::string> text = speller_.text(tokens_);
    if (!text || !accepts_(*text)) return false;
    for (const MoveId move : taken_) is_covered_[move] = true;
    if (!known_.insert(*text).second) return false;
    enforce_limit(bytes_ += text->size(), limits::kSampleBytes, "bytes of samples");
    sentences_.push_back(std::move(*text));
    return true;
  }

  void derive(std::vector<Leg> route, std::size_t size, bool seeks_new) {
    struct Place {
      StateId state;
      bool is_on_route;
    };
    tokens_.clear();
    taken_.clear();
    ++attempts_;
    std::size_t symbols = 0;
    for (std::vector<Place> open{{start_, true}}; !open.empty();) {
      const Place place = open.back();
      open.pop_back();
      const bool follows = place.is_on_route && !route.empty();
      // Moves that read nothing may form a cycle.
      const bool is_free = symbols < size && taken_.size() < 20 * size;
      const Leg leg = follows ? route.back() : Leg{choose(place.state, is_free, seeks_new)};
      if (follows) route.pop_back();
      enforce_limit(taken_.size(), limits::kSampleMoves, "steps for one sample");
      enforce_limit(++steps_, limits::kSearchSteps, "steps for all samples");
      taken_.push_back(leg.move);
      tried_in_[leg.move] = attempts_;

      const Move& move = network_.moves[leg.move];
      if (move.to.exists()) open.push_back({move.to, follows && !leg.enters});
      if (move.symbols.empty()) continue;
      if (const StateId inner = network_.entered_by(leg.move); inner.exists()) {
        open.push_back({inner, leg.enters});
      } else {
        tokens_.push_back(random_.one_of(move.symbols));
        ++symbols;
      }
    }
  }

  MoveId choose(StateId id, bool is_free, bool seeks_new) {
    const State& state = network_.states[id];
    if (!is_free) return state.way_out;
    const MoveId move = random_.one_of(state.moves);
    const bool is_old = is_covered_[move] || tried_in_[move] == attempts_;
    return seeks_new && is_old ? random_.one_of(state.moves) : move;
  }

  const Network network_;
  StateId start_;
  const std::function<bool(std::string_view)>& accepts_;
  Request request_;
  Random random_;
  Speller speller_;
  std::vector<Leg> reached_by_;
  std::vector<bool> is_covered_;
  std::vector<std::size_t> tried_in_;  // the last attempt that took each move
  std::size_t attempts_ = 0;
  std::size_t steps_ = 0;
  std::size_t bytes_ = 0;
  std::set<std::string> known_;
  std::vector<std::string> sentences_;

  // Of the attempt at hand.
  std::vector<Symbol> tokens_;
  std::vector<MoveId> taken_;
};

}  // namespace

std::vector<std::string> sentences(const grammar::Grammar& grammar, const scanner::Scanner& scanner,
                                   const std::function<bool(std::string_view)>& accepts,
                                   const Request& request, text::Diagnostics& warnings) {
  Sampler sampler(grammar, scanner, accepts, request);
  sampler.cover();
  sampler.fill_up();
  sampler.warn_of_rest(warnings);
  return std::move(sampler).sentences();
}

}  // namespace readback::sample

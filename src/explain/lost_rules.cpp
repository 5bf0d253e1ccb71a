// Reachability in the pushdown automaton, with one token of lookahead. Each transition gets the
// tokens that can come next when the parser takes it, as a least fixed point. The rules that are
// built are then those under the start rule by way of handles that can be reduced.
#include "explain/lost_rules.hpp"

#include <algorithm>
#include <deque>
#include <span>
#include <utility>

#include "support/graph.hpp"

namespace readback::explain {
namespace {

class Reachability {
 public:
  Reachability(const cfg::Grammar& grammar, const lr::Parser& parser)
      : grammar_(grammar),
        parser_(parser),
        machine_(parser.machine),
        next_(machine_.transitions().size()),
        ahead_(machine_.state_count()),
        users_(next_.size()),
        starters_(ahead_.size()) {
    for (const Symbol token : IdRange<Symbol>(0, grammar.token_count)) all_tokens_.insert(token);
    read_choices();
    list_handles();
  }

  BitSet lost_rules() && {
    ahead_[lr::kStartState] = all_tokens_;
    schedule(starters_[lr::kStartState]);
    for (; !pending_.empty(); pending_.pop_front()) evaluate(handles_[pending_.front()]);

    Graph children(next_.size());
    for (const Handle& handle : handles_) {
      if (!handle.is_reduced) continue;
      for (const lr::TransitionId part : parts_of(handle)) children[handle.target].push_back(part);
    }
    const lr::TransitionId root = machine_.find(lr::kStartState, grammar_.start());
    const bool accepts = next_[root].contains(kEndOfInput);
    const std::vector<bool> is_built = reachable(children, {root});
    BitSet rules;
    BitSet built;
    for (const lr::TransitionId id : indices<lr::TransitionId>(next_)) {
      const Symbol symbol = machine_[id].symbol;
      if (grammar_.is_token(symbol) || !grammar_.is_visible(symbol)) continue;
      (accepts && is_built[id] ? built : rules).insert(grammar_.origin(symbol));
    }
    return rules - built;
  }

 private:
  /// A way to take a transition: a reduction over a stretch of parts_, or the shift of a token.
  struct Handle {
    lr::TransitionId target;
    std::uint32_t first;
    std::uint32_t count;
    const BitSet* allowed;  ///< the tokens before which the parser may do that
    bool is_pending = false;
    bool is_reduced = false;
  };

  std::span<const lr::TransitionId> parts_of(const Handle& handle) const {
    return std::span(parts_).subspan(handle.first, handle.count);
  }

  void read_choices() {
    const lr::Decisions& decisions = parser_.decisions;
    HashMap<lr::SetId, BitSet> first_tokens;
    for (const auto& [pattern, choices] : decisions.situations) {
      for (const auto& [kind, production, lookahead] : choices) {
        if (kind != lr::Choice::Kind::shift && kind != lr::Choice::Kind::reduce) continue;
        const auto [tokens, is_new] = first_tokens.try_emplace(lookahead);
        if (is_new) {
          for (const cfg::Word word : decisions.sets[lookahead])
            tokens->second.insert(parser_.words.at(word, 0));
        }
        const lr::StateId start(pattern[lr::start_in_pattern(grammar_, {{}, production, {}})]);
        allowed_[{start, production}].insert_all(tokens->second);
      }
    }
  }

  void list_handles() {
    for (const lr::TransitionId id : indices<lr::TransitionId>(next_)) {
      const Symbol symbol = machine_[id].symbol;
      if (grammar_.is_token(symbol)) {
        add_handle(id, {});
        continue;
      }
      for (const cfg::ProductionId each : grammar_.productions_of(symbol)) add_handle(id, each);
    }
  }

  void add_handle(lr::TransitionId target, cfg::ProductionId production) {
    lr::StateId state = machine_[target].from;
    const BitSet* allowed = &all_tokens_;
    if (!parser_.decisions.is_forced(grammar_, {state, production, {}})) {
      const auto found = allowed_.find({state, production});
      if (found == allowed_.end()) return;
      allowed = &found->second;
    }
    Handle handle{target, size32(parts_), 0, allowed};
    if (production.exists()) {
      for (const Symbol symbol : grammar_.productions[production].right) {
        const lr::TransitionId part = parts_.emplace_back(machine_.find(state, symbol));
        users_[part].push_back(size32(handles_));
        state = machine_[part].to;
        ++handle.count;
      }
    }
    if (handle.count == 0) starters_[state].push_back(size32(handles_));
    handles_.push_back(handle);
  }

  void schedule(const std::vector<std::uint32_t>& handles) {
    for (const std::uint32_t index : handles) {
      if (!std::exchange(handles_[index].is_pending, true)) pending_.push_back(index);
    }
  }

  void evaluate(Handle& handle) {
    handle.is_pending = false;
    const auto parts = parts_of(handle);
    if (std::ranges::any_of(parts, [&](auto part) { return next_[part].empty(); })) return;
    const auto& [from, symbol, to] = machine_[handle.target];
    BitSet tokens = (parts.empty() ? ahead_[from] : next_[parts.back()]) & *handle.allowed;
    if (grammar_.is_token(symbol)) tokens = tokens.contains(symbol) ? all_tokens_ : BitSet();
    handle.is_reduced = !tokens.empty();
    if (!next_[handle.target].insert_all(tokens)) return;
    schedule(users_[handle.target]);
    if (ahead_[to].insert_all(tokens)) schedule(starters_[to]);
  }

  const cfg::Grammar& grammar_;
  const lr::Parser& parser_;
  const lr::Machine& machine_;
  BitSet all_tokens_;
  HashMap<std::pair<lr::StateId, cfg::ProductionId>, BitSet> allowed_;  // by the handle's start
  std::vector<Handle> handles_;
  std::vector<lr::TransitionId> parts_;
  std::vector<BitSet> next_;   // for each transition
  std::vector<BitSet> ahead_;  // for each state, those of all transitions to it
  Graph users_;                // for each transition, the handles that it is a part of
  Graph starters_;             // for each state, the handles without parts
  std::deque<std::uint32_t> pending_;
};

}  // namespace

BitSet find_lost_rules(const cfg::Grammar& grammar, const lr::Parser& parser) {
  const auto has_loser = [](const lr::Contest& contest) {
    return contest.settlement.winners.size() < contest.rivals.size();
  };
  if (std::ranges::none_of(parser.decisions.contests, has_loser)) return {};
  return Reachability(grammar, parser).lost_rules();
}

}  // namespace readback::explain

// The table-driven LL(1) parser.
//
// Its stack holds what is still expected. It tells its listener of a rule only when all of the
// rule has been read, exactly as an LR parser would, so both build the same tree.
#ifndef READBACK_RUNTIME_LL_DRIVER_HPP
#define READBACK_RUNTIME_LL_DRIVER_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>
#include <vector>

#include "compiler.hpp"
#include "progress.hpp"
#include "steps.hpp"

namespace readback::runtime::detail {

/// A symbol that is expected, and the label that its node is to have.
struct Goal {
  std::uint32_t symbol;
  std::uint32_t label;
};

/// After the tokens come the rules, and then the states of their subgrammars.
struct Productions {
  std::uint32_t token_count;
  std::uint32_t first_state;
  std::uint32_t start;
  std::span<const std::uint32_t> rules_of_states;
  std::span<const std::uint32_t> bounds;   ///< of the right sides in `goals`
  std::span<const Goal> goals;             ///< each right side from right to left
  std::uint32_t omitted;                   ///< the token that `%omit` names, or 0
  std::span<const std::uint32_t> closers;  ///< the tokens before which it may be left out

  bool is_closer(std::uint32_t token) const {
    return omitted != 0 && std::find(closers.begin(), closers.end(), token) != closers.end();
  }
  std::span<const Goal> right_side(std::uint32_t production) const {
    return goals.subspan(bounds[production], bounds[production + 1] - bounds[production]);
  }
};

/// The predictive table has a `test_token` step for each nonterminal. It gives one of these, or
/// kFirstProduction plus the number of a production.
enum PredictiveEntry : std::uint8_t { kBlank, kSynchronise, kFirstProduction };

/// What the parser does next. All from `skip` on are panic mode's answers to an error.
struct Prediction {
  enum Act : std::uint8_t {
    expand,
    match,
    make_up,  ///< matches the token that `%omit` lets the input leave out
    accept,
    skip,     ///< passes over the token
    drop,     ///< gives up the symbol on top of the stack
    restart,  ///< expects the start rule again, after it has ended before the input
    stop,     ///< the input has ended, and nothing of the start rule is there
  };

  Act act;
  std::uint32_t production = 0;

  bool is_error() const { return act >= skip; }
};

/// A parser's configuration between two steps. A copy goes on independently.
template <class Tables>
class LlDriver {
 public:
  static constexpr bool kIsBottomUp = false;

  LlDriver(const Tables& tables, const Productions& productions)
      : tables_(&tables), productions_(&productions), stack_{Goal{kEndOfInput, 0}, start()} {}

  static std::uint32_t lookahead() { return 1; }
  const std::vector<Goal>& stack() const { return stack_; }
  const Productions& productions() const { return *productions_; }

  /// Runs until it has matched a token. `ahead(0)` gives the kind of that token.
  template <class Ahead, class Listener>
  Progress advance(Ahead&& ahead, Listener& listener) {
    const std::uint32_t token = ahead(0);
    if (productions_->omitted != 0 && !pass_omission(token, listener)) return Progress::exhausted;
    for (;;) {
      const Prediction next = entry_for(token);
      if (next.is_error()) return Progress::failed;
      if (next.act == Prediction::accept) return Progress::accepted;
      if (!perform(next, listener)) return Progress::exhausted;
      if (next.act == Prediction::match) return Progress::shifted;
    }
  }

  template <class Listener>
  READBACK_FLATTEN Progress run(TokenStream& tokens, Listener& listener) {
    Progress progress = Progress::shifted;
    while ((progress = advance(tokens, listener)) == Progress::shifted) tokens.advance();
    return progress;
  }

  Prediction predict(std::uint32_t token) const {
    if (follows_omission(token)) {
      const Prediction next = entry_for(productions_->omitted);
      return next.act == Prediction::match ? Prediction{Prediction::make_up} : next;
    }
    // A closer synchronises wherever the omitted token would.
    const Prediction next = entry_for(token);
    const bool drops = next.act == Prediction::skip && productions_->is_closer(token) &&
                       entry_for(productions_->omitted).act == Prediction::drop;
    return drops ? Prediction{Prediction::drop} : next;
  }

  /// Does to the stack what `next` says. Returns false if the listener is out of memory.
  template <class Listener>
  bool perform(Prediction next, Listener& listener) {
    if (next.act == Prediction::restart) stack_.push_back(start());
    if (next.act == Prediction::match && !listener.shift()) return false;
    if (next.act == Prediction::match || next.act == Prediction::make_up ||
        next.act == Prediction::drop)
      pop();
    if (next.act == Prediction::expand) {
      const std::uint32_t symbol = pop();
      if (symbol < productions_->first_state) {
        open_.push_back({symbol, stack_.size(), labels_.size()});
      }
      for (const Goal& goal : productions_->right_side(next.production)) stack_.push_back(goal);
    }
    for (; !open_.empty() && open_.back().depth == stack_.size(); open_.pop_back()) {
      for (; labels_.size() > open_.back().first_child; labels_.pop_back()) {
        listener.take(labels_.back());
      }
      if (!listener.finish(open_.back().symbol)) return false;
    }
    return true;
  }

  /// The number of the production that expands `symbol` before `token`, if there is one.
  std::optional<std::uint32_t> production_for(std::uint32_t symbol, std::uint32_t token) const {
    const std::uint32_t entry = look_up(symbol, token);
    if (entry < kFirstProduction) return std::nullopt;
    return entry - kFirstProduction;
  }

  /// Whether `token` would be matched next, with no error before.
  bool admits(std::uint32_t token) const {
    return leads_to(stack_, {token}) || follows_omission(token);
  }

 private:
  /// A rule that has been expanded. It is complete when the stack is back at `depth`.
  struct OpenRule {
    std::uint32_t symbol;
    std::size_t depth;
    std::size_t first_child;  ///< in labels_
  };

  Goal start() const { return {productions_->start, productions_->start}; }
  bool is_token(std::uint32_t symbol) const { return symbol < productions_->token_count; }

  Prediction entry_for(std::uint32_t token) const {
    const std::uint32_t top = stack_.back().symbol;
    if (is_token(top) && top == token) {
      return {token == kEndOfInput ? Prediction::accept : Prediction::match};
    }
    const std::uint32_t entry = look_up(top, token);
    if (entry >= kFirstProduction) return {Prediction::expand, entry - kFirstProduction};

    if (!is_token(token)) return {Prediction::skip};  // text that the scanner does not know
    if (top == kEndOfInput) {
      const Goal again[] = {stack_.back(), start()};
      return {leads_to(again, {token}) ? Prediction::restart : Prediction::skip};
    }
    if (top == productions_->start && stack_.size() == 2) {
      return {token == kEndOfInput ? Prediction::stop : Prediction::skip};
    }
    const bool drops = is_token(top) || entry == kSynchronise || token == kEndOfInput;
    return {drops ? Prediction::drop : Prediction::skip};
  }

  /// Whether `token` fits only after the omitted token.
  bool follows_omission(std::uint32_t token) const {
    return productions_->is_closer(token) && !leads_to(stack_, {token}) &&
           leads_to(stack_, {productions_->omitted, token});
  }

  /// Goes past the omitted token, if there is one before `token`, and gives it an empty node.
  /// Returns false if the listener is out of memory.
  template <class Listener>
  READBACK_NOINLINE bool pass_omission(std::uint32_t token, Listener& listener) {
    while (follows_omission(token)) {
      const Prediction next = predict(token);
      if (next.act == Prediction::make_up && !listener.finish(productions_->omitted)) return false;
      if (!perform(next, listener)) return false;
    }
    return true;
  }

  std::uint32_t look_up(std::uint32_t symbol, std::uint32_t token) const {
    if (is_token(symbol)) return kBlank;
    return tables_->rows.look_up(tables_->steps[symbol - productions_->token_count], token);
  }

  std::uint32_t pop() {
    const Goal top = stack_.back();
    stack_.pop_back();
    if (top.symbol < productions_->first_state) labels_.push_back(top.label);
    return top.symbol;
  }

  /// Runs on `stack` without changing it. Its bottom is a token.
  bool leads_to(std::span<const Goal> stack, std::initializer_list<std::uint32_t> tokens) const {
    std::vector<Goal> above;
    std::size_t depth = stack.size();
    for (const std::uint32_t* token = tokens.begin(); token != tokens.end();) {
      if (above.empty()) above.push_back(stack[--depth]);
      const std::uint32_t top = above.back().symbol;
      above.pop_back();
      if (const std::optional<std::uint32_t> production = production_for(top, *token)) {
        for (const Goal& goal : productions_->right_side(*production)) above.push_back(goal);
      } else if (!is_token(top) || top != *token++) {
        return false;
      }
    }
    return true;
  }

  const Tables* tables_;
  const Productions* productions_;
  std::vector<Goal> stack_;
  std::vector<OpenRule> open_;
  std::vector<std::uint32_t> labels_;  // of the children so far of all open rules
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LL_DRIVER_HPP

// The plain context-free grammar that represents an extended one (§9.1).
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "grammar/grammar.hpp"

namespace readback::cfg {

using ProductionId = Id<struct ProductionTag>;

/// The production `accept → start end-of-input`, which is never reduced.
inline constexpr ProductionId kAcceptProduction{0};

struct Production {
  Symbol left;
  std::vector<Symbol> right;
  /// Where each symbol of `right` stands in the author's rule, if it does; kNone in a flat rule.
  /// A state of a subgrammar can only come last, and has no entry.
  std::vector<regular::Position> positions;
  grammar::Level level;  ///< if the production decides that a handle ends: its precedence
};

struct Nonterminal {
  Symbol rule;  ///< the author's rule that this is, or is a state of
  std::vector<ProductionId> productions;
  regular::State state = kNone;     ///< its number in the rule's automaton
  regular::Position after = kNone;  ///< of a state: a position that can be the last one read
};

/// What reducing by a production does to a handle (§9.5).
enum class Role : std::uint8_t {
  plain,  ///< `A → X Y Z`: all at once
  red,    ///< `q → ε`: picks a final state
  rb,     ///< `p → X q` or `p → q`: reads back one move
  uce,    ///< `A → q`: stops, and pushes the left side
};

/// Symbols are numbered as in the extended grammar. After those come further variants of operator
/// rules (see precedence.hpp), which ends the *visible* symbols, those that have nodes in a tree.
/// Then come the states of the subgrammars, and last `accept`.
struct Grammar {
  std::uint32_t token_count = 0;
  std::uint32_t visible_count = 0;
  std::vector<Nonterminal> nonterminals;
  std::vector<Production> productions;

  std::uint32_t symbol_count() const { return token_count + size32(nonterminals); }
  Symbol start() const { return productions[kAcceptProduction].right.front(); }
  bool is_token(Symbol symbol) const { return symbol < token_count; }
  bool is_visible(Symbol symbol) const { return symbol < visible_count; }
  const Nonterminal& nonterminal(Symbol symbol) const { return nonterminals[symbol - token_count]; }
  const std::vector<ProductionId>& productions_of(Symbol symbol) const {
    return nonterminal(symbol).productions;
  }

  /// The symbol of the extended grammar that this one stands for, or is a part of.
  Symbol origin(Symbol symbol) const {
    return is_token(symbol) ? symbol : nonterminal(symbol).rule;
  }
  Symbol rule_of(ProductionId production) const { return origin(productions[production].left); }

  Role role(ProductionId id) const {
    const Production& production = productions[id];
    const bool ends_in_state = production.right.size() > production.positions.size();
    if (is_visible(production.left)) return ends_in_state ? Role::uce : Role::plain;
    return ends_in_state ? Role::rb : Role::red;
  }
};

}  // namespace readback::cfg

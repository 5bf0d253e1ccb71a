// The predictive table. Over plain rules it is the textbook's LL(1) table; over subgrammars, whose
// states are the places of choice in a right part, it is the ELL(1) table.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "cfg/representation.hpp"
#include "support/limits.hpp"

namespace readback::ll {

/// What a nonterminal can be replaced by before one token. Several productions make a *double
/// entry*, which is a conflict unless `%longest` picks a winner.
struct Entry {
  Symbol token;
  std::vector<cfg::ProductionId> productions;
  cfg::ProductionId winner;  ///< none in a conflict

  bool is_double() const { return productions.size() > 1; }
  bool is_conflict() const { return !winner.exists(); }
};

/// Each vector is indexed by the symbols of the plain grammar, and each set holds tokens.
struct Table {
  std::vector<bool> nullable;
  std::vector<BitSet> first;
  std::vector<BitSet> follow;
  /// By ascending token. Tokens and the accepting symbol have empty rows.
  std::vector<std::vector<Entry>> rows;
  /// Symbols that can each start with the other have the same number; kNone for a symbol that
  /// cannot start with itself.
  std::vector<std::uint32_t> left_cycle;
  BitSet preferences;  ///< the indices of those that pick a winner

  /// Null where the table is blank.
  const Entry* find(Symbol symbol, Symbol token) const;
  bool is_nullable(std::span<const Symbol> symbols) const;
  bool can_start(std::span<const Symbol> symbols, Symbol token) const;

  std::size_t entry_count() const;
  bool has_double_entries() const;
  bool has_conflicts() const;
};

/// The representation without the variants that precedence makes, for it decides nothing here.
/// Throws text::Failure.
cfg::Grammar represent(grammar::Grammar author, cfg::RightParts how);

/// Throws LimitExceeded.
Table predict(const grammar::Grammar& author, const cfg::Grammar& grammar,
              const Budget& budget = {});

}  // namespace readback::ll

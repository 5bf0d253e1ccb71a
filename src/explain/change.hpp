// A change to the author's grammar, which can be tried and can be written down.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <utility>
#include <vector>

#include "grammar/grammar.hpp"

namespace readback::explain {

struct Change {
  std::vector<std::pair<grammar::Fixity, BitSet>> levels;  ///< with their tokens, the loosest first
  std::vector<grammar::Preference> preferences;
  std::map<std::uint32_t, regular::Expression> rules;  ///< new right parts, by symbol
  BitSet flat;
  /// For those of these rules that have a `%prec`, one for each alternative.
  std::map<std::uint32_t, std::vector<grammar::PrecedenceMark>> marks = {};

  /// Whether `lines` can say it: the notation has no way to write some names and tokens.
  bool can_be_written(const grammar::Grammar& author) const;
  grammar::Grammar applied_to(grammar::Grammar author) const;
  /// In Readback's notation.
  std::vector<std::string> lines(const grammar::Grammar& author) const;
};

/// Whether a directive can name the symbol. It cannot name the end of the input, a pattern or a
/// class of characters, nor a literal that quotes cannot hold.
bool has_name(const grammar::Grammar& author, Symbol symbol);

/// Whether a remedy may print the rule anew. A `%label` would no longer fit it then.
bool may_restate(const grammar::Rule& rule);

/// Whether it may also regroup the rule's alternatives, which would undo what `%prec` says of them.
bool may_rewrite(const grammar::Grammar& author, const grammar::Rule& rule);

/// Puts the right parts of the rules `inner` in place of their names in the rules `users`, and
/// makes flat what then is ambiguous. Returns those that it found there, or none if the result is
/// too much to read or cannot be written.
BitSet inline_rules(const grammar::Grammar& author, const BitSet& inner, const BitSet& users,
                    Change& change);

}  // namespace readback::explain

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

  grammar::Grammar applied_to(grammar::Grammar author) const;
  /// In Readback's notation.
  std::vector<std::string> lines(const grammar::Grammar& author) const;
};

/// Whether a directive can name the token. It cannot name the end of the input, nor a piece of the
/// classes of characters in a grammar without tokens.
bool has_name(const grammar::Grammar& author, Symbol token);

/// Puts the right parts of the rules `inner` in place of their names in the rules `users`, and
/// makes flat what then is ambiguous. Returns those that it found there, or none if the result is
/// too much to read.
BitSet inline_rules(const grammar::Grammar& author, const BitSet& inner, const BitSet& users,
                    Change& change);

}  // namespace readback::explain

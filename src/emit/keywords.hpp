// Keywords that a scanner can look up instead of spelling them out.
//
// The automaton tells a keyword from a name letter by letter, and a processor guesses badly at
// each. Where it would end in the state for names but for a few short words, hashing is faster.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "scanner/scanner.hpp"

namespace readback::emit {

struct Keywords {
  struct Slot {
    std::uint64_t word;
    std::uint32_t token;
  };

  regular::State name_state;
  regular::Range letters;              ///< of which all the keywords are made
  regular::RangeSet first_bytes = {};  ///< of the words for which this holds
  std::vector<Slot> slots = {};        ///< by the high bits of a word times the factor
  std::uint64_t factor = 0;
  int shift = 0;
};

std::optional<Keywords> find_keywords(const scanner::Scanner& scanner);

}  // namespace readback::emit

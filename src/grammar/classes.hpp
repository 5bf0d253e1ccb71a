// The tokens of a grammar that speaks of characters.
#pragma once

#include <string>
#include <vector>

#include "regular/range_set.hpp"

namespace readback::grammar {

/// The fewest disjoint sets of which each of `classes` is a union, by their least characters.
std::vector<regular::RangeSet> disjoint_pieces(const std::vector<regular::RangeSet>& classes);

/// Whether the set is one character that can stand in quotes.
bool is_printable_character(const regular::RangeSet& characters);

/// `"a"` for one printable character, else a class as patterns have it: `[0-9A-F]`.
std::string class_name(const regular::RangeSet& characters);

}  // namespace readback::grammar

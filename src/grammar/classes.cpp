#include "grammar/classes.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "grammar/document.hpp"
#include "support/interner.hpp"
#include "support/sorted.hpp"

namespace readback::grammar {
namespace {

std::string in_class(regular::Letter character) {
  if (character > 0xFF) return fmt::format("\\u{{{:X}}}", character);
  if (character <= ' ' || character > '~') return fmt::format("\\x{:02X}", character);
  const char c = static_cast<char>(character);
  return contains(std::string_view("[]\\^-/"), c) ? std::string{'\\', c} : std::string{c};
}

}  // namespace

std::vector<regular::RangeSet> disjoint_pieces(const std::vector<regular::RangeSet>& classes) {
  std::vector<regular::Letter> bounds;
  for (const regular::RangeSet& set : classes) {
    for (const auto& [low, high] : set.ranges()) bounds.insert(bounds.end(), {low, high + 1});
  }
  sort_unique(bounds);
  Interner<std::vector<std::uint32_t>> memberships;
  std::vector<std::vector<regular::Range>> pieces;
  for (std::size_t i = 0; i + 1 < bounds.size(); ++i) {
    std::vector<std::uint32_t> within;
    for (const std::uint32_t index : indices(classes)) {
      if (classes[index].contains(bounds[i])) within.push_back(index);
    }
    if (within.empty()) continue;
    const std::uint32_t piece = memberships.intern(std::move(within));
    pieces.resize(memberships.size());
    pieces[piece].push_back({bounds[i], bounds[i + 1] - 1});
  }
  return {pieces.begin(), pieces.end()};
}

bool is_printable_character(const regular::RangeSet& characters) {
  return characters.is_single() && characters.least() >= ' ' && characters.least() <= '~';
}

std::string class_name(const regular::RangeSet& characters) {
  if (is_printable_character(characters))
    return quote(std::string{static_cast<char>(characters.least())});
  std::string name = "[";
  for (const auto& [low, high] : characters.ranges()) {
    name += in_class(low);
    if (high > low) name.append(high > low + 1 ? "-" : "").append(in_class(high));
  }
  return name + "]";
}

}  // namespace readback::grammar

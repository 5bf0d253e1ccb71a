// From tokens back to text.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "grammar/grammar.hpp"
#include "scanner/scanner.hpp"

namespace readback::explain {

/// What a token adds to the cost of an example at least.
inline constexpr std::uint32_t kTokenCost = 16;

/// The pattern's pieces as `match` gives them, with `between` before its closer, if it has one.
std::string written_out(const grammar::Pattern& pattern, std::string_view between,
                        const std::function<std::string(const regular::Expression&)>& match);

/// A short and readable text for each token.
class Samples {
 public:
  Samples(const grammar::Grammar& author, const scanner::Scanner& scanner);

  /// A little more for a token that reads badly, and much more for one that no text gives.
  std::uint32_t cost(Symbol token) const;

  /// A text that the scanner splits into just these tokens, if one is found. A token that the
  /// grammar leaves to another scanner stands by its name.
  std::optional<std::string> text(std::span<const Symbol> tokens) const;

  bool scans_as(const std::string& text, std::span<const Symbol> tokens) const;
  /// Texts that are skipped, the better first.
  const std::vector<std::string>& separators() const { return separators_; }

 private:
  void sample_automaton();
  std::optional<std::string> joined(std::span<const Symbol> tokens) const;

  const grammar::Grammar& author_;
  runtime::detail::ScannerTables tables_;
  std::vector<std::string> texts_;  // empty where there is none
  std::vector<std::string> separators_;
  BitSet scanned_;  // the tokens that have a pattern
};

}  // namespace readback::explain

// Writes tokens as text, each in a random one of its spellings.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "explain/samples.hpp"
#include "sample/random.hpp"

namespace readback::sample {

class Speller {
 public:
  Speller(const grammar::Grammar& grammar, const scanner::Scanner& scanner, Random& random);

  /// A text that the scanner splits into just these tokens, unless this try has failed.
  std::optional<std::string> text(std::span<const Symbol> tokens);

 private:
  std::string spelling(Symbol token);
  std::string match(const regular::Expression& pattern);
  std::string character(const regular::RangeSet& characters);
  bool is_made_up_by_parser(Symbol token) const {
    return token == grammar_.omitted_at_end() && patterns_[token].empty();
  }
  bool gives(const std::string& text, std::span<const Symbol> tokens) const;

  const grammar::Grammar& grammar_;
  runtime::detail::ScannerTables tables_;
  explain::Samples plain_;
  Random& random_;
  std::vector<std::vector<const grammar::Pattern*>> patterns_;  // for each token
};

}  // namespace readback::sample

// The token automaton, in the form that the runtime takes.
#pragma once

#include <cstdint>
#include <vector>

#include "grammar/grammar.hpp"
#include "readback/runtime/scanner.hpp"
#include "regular/dfa.hpp"
#include "text/report.hpp"

namespace readback::scanner {

struct Scanner {
  /// The minimal automaton over bytes for all tokens and openers. A colour indexes `accepts`.
  regular::Dfa tokens;

  // See runtime::detail::ScannerTables.
  std::vector<std::uint32_t> columns;
  std::uint32_t first_plain = 0;
  std::uint32_t first_copy = 0;
  std::vector<std::uint16_t> next;
  std::vector<std::uint16_t> accept_of;
  std::vector<runtime::detail::Accept> accepts;
  std::vector<std::uint32_t> openers;
  std::vector<runtime::detail::Delimited> delimited;
  std::vector<runtime::detail::Piece> pieces;
  std::uint32_t token_count = 0;
  bool reads_bytes = false;
  std::vector<std::uint8_t> roles;
  runtime::detail::Layout layout{};  ///< but for its roles

  runtime::detail::ScannerTables tables() const;
};

/// Warns of tokens that can never match. Throws text::Failure or LimitExceeded at a limit.
Scanner build_scanner(const grammar::Grammar& grammar, text::Diagnostics& diagnostics);

}  // namespace readback::scanner

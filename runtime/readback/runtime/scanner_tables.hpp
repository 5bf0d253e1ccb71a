// The scanner's tables, and the tokens that it gives.
#ifndef READBACK_RUNTIME_SCANNER_TABLES_HPP
#define READBACK_RUNTIME_SCANNER_TABLES_HPP

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string_view>

#include "utf8.hpp"

namespace readback::runtime::detail {

inline constexpr std::uint32_t kEndOfInput = 0;
inline constexpr std::uint32_t kSkip = std::numeric_limits<std::uint32_t>::max();
inline constexpr std::uint32_t kJoin = kSkip - 1;  ///< skipped, and its line ends do not count
inline constexpr std::size_t kNoMatch = std::string_view::npos;

/// Automata over bytes that share one table, a column for each class. State 0 is dead.
///
/// Where a token is complete and the byte cannot continue it, the table leads straight on into the
/// next token, by way of a copy of its first state. So a scanner need not branch between tokens.
struct ByteAutomaton {
  std::span<const std::uint32_t> columns;  ///< where each byte's starts in `next`
  std::uint32_t state_count;
  std::span<const std::uint16_t> next;
  std::uint32_t first_plain;  ///< the states before it are dead, start, or end an opener
  std::uint32_t first_copy;

  const std::uint16_t* column(char byte) const {
    return next.data() + columns[static_cast<unsigned char>(byte)];
  }
  /// Within one token.
  std::uint32_t step(std::uint32_t state, char byte) const {
    const std::uint32_t to = column(byte)[state];
    return to < first_copy ? to : 0;
  }
};

/// What a state accepts. A lower rank wins a tie.
struct Accept {
  std::uint32_t token;  ///< a token, kSkip, or 0 for nothing
  std::uint32_t rank;
  std::uint32_t first_opener;  ///< a run of ScannerTables::openers
  std::uint32_t opener_count;

  bool is_plain_token() const { return token != 0 && token < kJoin && opener_count == 0; }
};

/// A stretch of an opener or closer: a pattern, or a repetition of what the opener captured.
struct Piece {
  std::uint32_t start;  ///< the pattern's state; 0 for a repetition
  std::uint32_t group;  ///< the group that it captures or repeats; 0 for none
};

enum class Ending : std::uint8_t { closer, nested_closer, followed_by, not_followed_by };

/// A token that the automaton cannot finish alone. It runs from an opener to a closer, or is just
/// the opener, on a condition that stands in the closer's place.
struct Delimited {
  std::uint32_t token;
  std::uint32_t rank;
  Ending ending;
  int closer_byte;       ///< the byte that every closer starts with, or -1
  std::uint32_t opener;  ///< three bounds in ScannerTables::pieces
  std::uint32_t closer;
  std::uint32_t end;
};

/// The tokens that are made up from the layout of the text; 0 for those that are not.
struct Layout {
  enum Role : std::uint8_t { kOpener = 1, kCloser = 2, kTrigger = 4 };

  std::span<const std::uint8_t>
      roles;  ///< for each token and the invalid one; empty without layout
  std::uint32_t newline;
  std::uint32_t indent;
  std::uint32_t dedent;
  std::uint32_t inserted;  ///< at a line end after a trigger
  std::uint32_t end_marker;
};

struct ScannerTables {
  ByteAutomaton automaton;                   ///< the tokens start in state 1
  std::span<const std::uint16_t> accept_of;  ///< 0 for a state that accepts nothing
  std::span<const Accept> accepts;
  std::span<const std::uint32_t> openers;
  std::span<const Delimited> delimited;
  std::span<const Piece> pieces;
  std::uint32_t invalid;  ///< the number of tokens, which stands for text that is none of them
  bool reads_bytes;       ///< and not UTF-8
  Layout layout;
};

inline std::size_t start_of_text(const ScannerTables& tables, std::string_view text) {
  return tables.reads_bytes ? 0 : after_byte_order_mark(text);
}

/// Why a token is invalid. The last two are for tokens from the user's scanner.
enum class Fault : std::uint8_t { none, stuck, unclosed, dedent, unknown, misplaced };

struct Token {
  std::uint32_t kind = kEndOfInput;
  std::size_t begin = 0;
  std::size_t end = 0;  ///< of an invalid token: where the scanner got stuck, or the opener's end
  Fault fault = Fault::none;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_SCANNER_TABLES_HPP

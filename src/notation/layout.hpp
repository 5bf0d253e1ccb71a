// Finds the productions on the page: where each starts and ends, and what else stands there.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "notation/dialect.hpp"
#include "notation/marks.hpp"

namespace readback::notation {

struct Production {
  Mark name;
  Mark sign;
  std::vector<Mark> body;
  std::optional<Mark> terminator;
  bool is_prose = false;  ///< its right part is an English phrase
  /// A line that is taken to continue it, although it is not indented.
  std::optional<text::Span> doubtful_line;
  std::vector<text::Span> line_numbers = {};  ///< left out of `body`
  std::vector<text::Span> phrases = {};       ///< alternatives that read like English
};

struct Layout {
  std::vector<Production> productions;
  std::vector<text::Span> asides;           ///< headings, side notes and paragraphs
  std::set<std::uint32_t> doubtful_asides;  ///< where those begin that could belong to a rule
  /// Lines that are neither prose nor part of a production.
  std::vector<std::vector<Mark>> debris;
};

Layout lay_out(Marks marks, const Dialect& dialect);

/// ISO 14977 has commas between items and blanks in names; ISO 7185 has neither.
bool separates_by_commas(const std::vector<Production>& productions);

/// Where the name starts that the sign at `sign` defines; `sign` itself if it defines none.
std::size_t head_before(Marks marks, std::size_t sign, bool allow_blanks);

}  // namespace readback::notation

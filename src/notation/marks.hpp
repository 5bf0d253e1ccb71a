// The tokens of a printed grammar, called marks to tell them from the tokens that it describes.
// Scanning never fails: what is unknown becomes a stray mark, which may yet turn out to be prose.
#pragma once

#include <cstddef>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "text/source.hpp"

namespace readback::notation {

struct Mark {
  enum class Kind : std::uint8_t {
    name,
    angle_name,
    literal,     ///< in quotes
    terminal,    ///< a literal without quotes
    characters,  ///< `[a-z]` or `#x20`
    values,      ///< ABNF's `%x30-39` and `%d13.10`
    prose,       ///< `? words ?`, or ABNF's `<words>`
    empty,
    number,
    count,  ///< `1*4` or `3 *`, before what it repeats
    defines,
    extends,  ///< gives a rule more alternatives
    bar,
    comma,
    minus,
    postfix,
    ellipsis,
    open,
    close,
    terminator,
    directive,
    code,
    tag,  ///< yacc's `<type>` and `[name]`
    stray,
    unclosed,  ///< a comment or code that takes the rest of the file
    // These leave no mark.
    blank,
    comment,
    side_note,  ///< a constraint or a number in the margin
    furniture,  ///< what a page or a markup language puts on lines of their own
    rule_number,
  };

  struct Skipped {
    Kind kind;
    text::Span span;
  };

  Kind kind = Kind::stray;
  text::Span span;
  std::vector<Skipped> skipped_after;  ///< all up to the next mark, but for blanks
  std::uint32_t indent = 0;            ///< of its line
  bool starts_line = false;
  bool starts_paragraph = false;
  bool is_tight = false;  ///< it touches the mark before it
  bool is_numbered = false;

  std::string_view text() const { return span.text(); }
  /// The first comment or note before the next mark, if there is any.
  text::Span comment_after() const;
  template <class... Kinds>
  bool is(Kinds... kinds) const {
    return ((kind == kinds) || ...);
  }
  bool is_symbol() const {
    return is(Kind::name, Kind::angle_name, Kind::literal, Kind::terminal, Kind::characters,
              Kind::values, Kind::prose, Kind::empty);
  }
  bool starts_item() const { return is_symbol() || is(Kind::open, Kind::count); }
  bool ends_item() const { return is_symbol() || is(Kind::close, Kind::postfix); }
  /// `(`, `[` or `{`, for either bracket of the pair in any spelling.
  char bracket() const;
};

using Marks = std::span<const Mark>;

inline text::Span span_of(Marks marks) {
  return text::cover(marks.front().span, marks.back().span);
}

/// How one kind of mark looks.
struct Shape {
  enum class Where : std::uint8_t {
    anywhere,
    line_start,
    detached,    ///< anywhere but touching the end of an item
    after_item,  ///< anywhere but where an alternative starts
    /// At the start of a line that cannot continue a rule, or of any once the shape has fitted. A
    /// line that is indented under a rule continues it.
    between_rules,
  };

  Mark::Kind kind;
  /// How many bytes at the start of `rest` have this shape.
  std::size_t (*length)(text::Span rest);
  Where where = Where::anywhere;
};

/// At each place the first shape that fits makes the mark.
std::vector<Mark> scan(text::Span text, const std::vector<Shape>& shapes);

/// Why a stray or unclosed mark cannot be read.
std::string complaint(const Mark& mark);

/// "expected `what`, found ...".
std::string expectation(std::string_view what, const Mark& found);

}  // namespace readback::notation

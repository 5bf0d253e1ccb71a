// The tokens that line ends and indentation stand for. They have no text.
#ifndef READBACK_RUNTIME_LAYOUT_HPP
#define READBACK_RUNTIME_LAYOUT_HPP

#include <cstddef>
#include <cstdint>
#include <string_view>
#include <vector>

#include "compiler.hpp"
#include "damaged_token.hpp"

namespace readback::runtime::detail {

class LayoutScanner {
 public:
  /// The text proper starts at `start`.
  explicit LayoutScanner(std::size_t start) : end_(start), line_start_(start) {}

  /// Takes each match in turn, skipped or not, and last the end of the input. `give` gets the
  /// tokens.
  template <class Give>
  void take(const ScannerTables& tables, std::string_view text, const Token& match, Give give) {
    if (match.kind >= kJoin) {
      for (std::size_t at = match.end; match.kind == kSkip && at > match.begin; --at) {
        if (text[at - 1] != '\n' && text[at - 1] != '\r') continue;
        line_start_ = at;
        break;
      }
      return;
    }
    if (line_start_ != kNoMatch || match.kind == kEndOfInput) {
      start_line(tables, text, match);
      for (const Token& token : made_up_) give(token);
      last_ = tables.invalid;
    }
    give(match);
    end_ = match.end;
    // A stray character at a line end leaves the token before it the last of the line.
    if (match.fault == Fault::none) count_in(tables, match.kind);
  }

  /// The last match has turned out to be this token.
  READBACK_COLD void take_damaged(const ScannerTables& tables, const DamageScanner& scanner,
                                  const DamagedToken& token) {
    end_ = token.end;
    if (tables.layout.roles.empty()) return;
    for (const std::uint32_t kind : scanner.contents(token)) count_in(tables, kind);
  }

  /// Takes note of a token that the text lacks, or that a damaged token has swallowed.
  void count_in(const ScannerTables& tables, std::uint32_t kind) {
    last_ = kind;
    const std::uint8_t roles = tables.layout.roles[kind];
    brackets_ += (roles & Layout::kOpener) != 0 ? 1 : 0;
    brackets_ -= (roles & Layout::kCloser) != 0 && brackets_ > 0 ? 1 : 0;
  }

  bool is_in_brackets() const { return brackets_ > 0; }

  /// The last real token ends here.
  void resume_at(std::size_t at) { end_ = at; }

 private:
  void start_line(const ScannerTables& tables, std::string_view text, const Token& first) {
    const Layout& layout = tables.layout;
    const bool at_end = first.kind == kEndOfInput;
    made_up_.clear();
    if ((layout.roles[last_] & Layout::kTrigger) != 0) make_up(layout.inserted, end_);
    if (layout.newline != 0 && brackets_ == 0) {
      if (last_ != kEndOfInput) make_up(layout.newline, end_);
      const std::size_t column =
          at_end ? 0 : width(text.substr(line_start_, first.begin - line_start_));
      if (!indent_to(layout, column, first.begin)) {
        made_up_.push_back({tables.invalid, first.begin, first.begin, Fault::dedent});
      }
    }
    if (at_end && layout.end_marker != 0 && !has_ended_) make_up(layout.end_marker, text.size());
    has_ended_ = at_end;
    line_start_ = kNoMatch;
  }

  void make_up(std::uint32_t kind, std::size_t at) { made_up_.push_back({kind, at, at}); }

  /// Returns whether an enclosing block has this indentation, or it opens a new one.
  bool indent_to(const Layout& layout, std::size_t column, std::size_t at) {
    const auto current = [&] { return indents_.empty() ? 0 : indents_.back(); };
    if (column == astray_) column = current();
    if (column != current()) astray_ = kNoMatch;
    if (column > current()) {
      indents_.push_back(column);
      make_up(layout.indent, at);
    }
    for (; column < current(); indents_.pop_back()) make_up(layout.dedent, end_);
    if (column != current()) astray_ = column;
    return column == current();
  }

  static std::size_t width(std::string_view blanks) {
    std::size_t column = 0;
    for (const char c : blanks)
      column = c == '\t' ? column / 8 * 8 + 8 : c == '\f' ? 0 : column + 1;
    return column;
  }

  std::vector<Token> made_up_;
  std::size_t end_;                   // of the last real token
  std::uint32_t last_ = kEndOfInput;  // its kind
  std::size_t line_start_;            // if a line has started since
  std::size_t brackets_ = 0;
  std::vector<std::size_t> indents_;
  std::size_t astray_ = kNoMatch;  // a wrong column that the block goes on at, after one error
  bool has_ended_ = false;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_LAYOUT_HPP

// The tokens as a parser gets them: from the built-in scanner, with those that the layout of the
// text adds, or from the user's own scanner. `InputToken` is public.
#ifndef READBACK_RUNTIME_TOKENS_HPP
#define READBACK_RUNTIME_TOKENS_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

#include "scanner.hpp"

namespace readback::runtime {

/// A token from the user's own scanner. `begin` and `end` are byte offsets into the text.
struct InputToken {
  std::uint32_t kind;  ///< as the parser's `token_kind` gives it
  std::size_t begin;
  std::size_t end;
};

namespace detail {

/// Makes up the tokens that line ends and indentation stand for. They have no text.
class LayoutScanner {
 public:
  Token next(const ScannerTables& tables, std::string_view text) {
    if (given_ == ready_.size()) {
      ready_.clear();
      given_ = 0;
      scan(tables, text);
    }
    return ready_[given_++];
  }

 private:
  /// Finds the next real token, and those to be made up before it.
  void scan(const ScannerTables& tables, std::string_view text) {
    const Layout& layout = tables.layout;
    std::size_t line_start = last_ == kEndOfInput ? start_of_text(tables, text) : kNoMatch;
    Token token{kEndOfInput, text.size(), text.size()};
    for (std::size_t at = std::max(end_, start_of_text(tables, text)); at < text.size();) {
      const Token found = longest_match(tables, text, at);
      if (found.kind < kJoin) {
        token = found;
        break;
      }
      for (std::size_t byte = found.end; found.kind == kSkip && byte > at; --byte) {
        if (text[byte - 1] != '\n' && text[byte - 1] != '\r') continue;
        line_start = byte;
        break;
      }
      at = found.end;
    }
    const bool at_end = token.kind == kEndOfInput;
    if (line_start != kNoMatch || at_end) {
      if ((layout.roles[last_] & Layout::kTrigger) != 0) make_up(layout.inserted, end_);
      if (layout.newline != 0 && brackets_ == 0) {
        if (last_ != kEndOfInput) make_up(layout.newline, end_);
        if (!indent_to(layout,
                       at_end ? 0 : width(text.substr(line_start, token.begin - line_start)),
                       token.begin)) {
          token = {tables.invalid, token.begin, token.end, Fault::dedent};
        }
      }
    }
    if (at_end && layout.end_marker != 0 && !has_ended_) make_up(layout.end_marker, text.size());
    has_ended_ = at_end;
    ready_.push_back(token);
    end_ = token.end;
    last_ = token.kind;
    if ((layout.roles[last_] & Layout::kOpener) != 0) ++brackets_;
    if ((layout.roles[last_] & Layout::kCloser) != 0 && brackets_ > 0) --brackets_;
  }

  void make_up(std::uint32_t kind, std::size_t at) { ready_.push_back({kind, at, at}); }

  /// Returns whether an enclosing block has this indentation, or it opens a new one.
  bool indent_to(const Layout& layout, std::size_t column, std::size_t at) {
    const auto current = [&] { return indents_.empty() ? 0 : indents_.back(); };
    if (column > current()) {
      indents_.push_back(column);
      make_up(layout.indent, at);
    }
    for (; column < current(); indents_.pop_back()) make_up(layout.dedent, end_);
    return column == current();
  }

  static std::size_t width(std::string_view blanks) {
    std::size_t column = 0;
    for (const char c : blanks)
      column = c == '\t' ? column / 8 * 8 + 8 : c == '\f' ? 0 : column + 1;
    return column;
  }

  std::vector<Token> ready_;
  std::size_t given_ = 0;
  std::size_t end_ = 0;               // of the last real token
  std::uint32_t last_ = kEndOfInput;  // its kind
  std::size_t brackets_ = 0;
  std::vector<std::size_t> indents_;
  bool has_ended_ = false;
};

using GivenTokens = std::optional<std::span<const InputToken>>;

/// A copy goes on independently.
class TokenStream {
 public:
  TokenStream(const ScannerTables& tables, std::string_view text, GivenTokens given = std::nullopt)
      : tables_(&tables), text_(text), given_(given) {
    current_.end = given ? 0 : start_of_text(tables, text);
    advance();
  }

  const ScannerTables& tables() const { return *tables_; }
  std::string_view text() const { return text_; }
  /// Whether the tokens are just the built-in scanner's matches.
  bool is_plain() const { return !given_ && tables_->layout.roles.empty(); }
  const Token& current() const { return current_; }

  void advance() {
    if (given_) {
      current_ = next_given();
    } else if (tables_->layout.roles.empty()) {
      current_ = next_token(*tables_, text_, current_.end);
    } else {
      current_ = layout_.next(*tables_, text_);
    }
  }

  /// The kind of the token `distance` places on.
  std::uint32_t operator()(std::uint32_t distance) const {
    return distance == 0 ? current_.kind : further(distance);
  }

 private:
  std::uint32_t further(std::uint32_t distance) const {
    TokenStream rest = *this;
    for (; distance > 0 && rest.current_.kind != tables_->invalid; --distance) rest.advance();
    return rest.current_.kind;
  }

  Token next_given() {
    if (given_->empty()) return {kEndOfInput, text_.size(), text_.size()};
    const auto [kind, begin, end] = given_->front();
    given_ = given_->subspan(1);
    if (begin < current_.end || end < begin || end > text_.size()) {
      return {tables_->invalid, current_.end, current_.end, Fault::misplaced};
    }
    if (kind == kEndOfInput || kind >= tables_->invalid)
      return {tables_->invalid, begin, end, Fault::unknown};
    return {kind, begin, end};
  }

  const ScannerTables* tables_;
  std::string_view text_;
  GivenTokens given_;
  LayoutScanner layout_;
  Token current_;
};

}  // namespace detail
}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_TOKENS_HPP

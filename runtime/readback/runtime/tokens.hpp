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
  Token next(Matcher& matcher) {
    if (given_ < ready_.size()) return ready_[given_++];
    const ScannerTables& tables = matcher.tables();
    const std::string_view text = matcher.text();
    std::size_t line_start = last_ == kEndOfInput ? end_ : kNoMatch;
    Token token{kEndOfInput, text.size(), text.size()};
    for (std::size_t at = end_; at < text.size();) {
      const Token found = matcher.longest(at);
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
    if (line_start == kNoMatch && token.kind != kEndOfInput) return pass(tables.layout, token);
    ready_.clear();
    start_line(tables, text, line_start, token);
    given_ = 1;
    return ready_.front();
  }

  /// The last real token ends here.
  void resume_at(std::size_t at) { end_ = at; }

 private:
  Token pass(const Layout& layout, const Token& token) {
    end_ = token.end;
    last_ = token.kind;
    if ((layout.roles[last_] & Layout::kOpener) != 0) ++brackets_;
    if ((layout.roles[last_] & Layout::kCloser) != 0 && brackets_ > 0) --brackets_;
    return token;
  }

  /// Makes ready the first token of a line or the end of the input, after those that are made up.
  void start_line(const ScannerTables& tables, std::string_view text, std::size_t line_start,
                  Token token) {
    const Layout& layout = tables.layout;
    const bool at_end = token.kind == kEndOfInput;
    if ((layout.roles[last_] & Layout::kTrigger) != 0) make_up(layout.inserted, end_);
    if (layout.newline != 0 && brackets_ == 0) {
      if (last_ != kEndOfInput) make_up(layout.newline, end_);
      const std::size_t column =
          at_end ? 0 : width(text.substr(line_start, token.begin - line_start));
      if (!indent_to(layout, column, token.begin)) {
        ready_.push_back({tables.invalid, token.begin, token.begin, Fault::dedent});
      }
    }
    if (at_end && layout.end_marker != 0 && !has_ended_) make_up(layout.end_marker, text.size());
    has_ended_ = at_end;
    ready_.push_back(pass(layout, token));
  }

  void make_up(std::uint32_t kind, std::size_t at) { ready_.push_back({kind, at, at}); }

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

  std::vector<Token> ready_;
  std::size_t given_ = 0;
  std::size_t end_ = 0;               // of the last real token
  std::uint32_t last_ = kEndOfInput;  // its kind
  std::size_t brackets_ = 0;
  std::vector<std::size_t> indents_;
  std::size_t astray_ = kNoMatch;  // a wrong column that the block goes on at, after one error
  bool has_ended_ = false;
};

using GivenTokens = std::optional<std::span<const InputToken>>;

/// A copy goes on independently.
class TokenStream {
 public:
  TokenStream(const ScannerTables& tables, std::string_view text, GivenTokens given = std::nullopt)
      : matcher_(tables, text), given_(given), is_plain_(!given && tables.layout.roles.empty()) {
    resume_at(given ? 0 : start_of_text(tables, text));
  }

  Matcher& matcher() { return matcher_; }
  const ScannerTables& tables() const { return matcher_.tables(); }
  std::string_view text() const { return matcher_.text(); }
  /// Whether the tokens are just the built-in scanner's matches.
  bool is_plain() const { return is_plain_; }
  const Token& current() const { return current_; }

  void advance() {
    if (ahead_.empty()) [[likely]] {
      current_ = after(current_);
      return;
    }
    current_ = ahead_.front();
    ahead_.erase(ahead_.begin());
  }

  /// The kind of the token `distance` places on.
  std::uint32_t operator()(std::uint32_t distance) {
    return distance == 0 ? current_.kind : further(distance);
  }

  /// Goes on with the first token from `at`, as if the last real one had ended there.
  void resume_at(std::size_t at) {
    ahead_.clear();
    layout_.resume_at(at);
    current_ = after({kEndOfInput, at, at});
  }

  /// Advances past a token with a fault, and returns where that really ends.
  std::size_t get_past_fault() {
    const std::size_t end = matcher_.end_of_fault(current_);
    if (current_.fault == Fault::dedent) {
      advance();
    } else {
      resume_at(end);
    }
    return end;
  }

 private:
  Token after(const Token& last) { return is_plain_ ? matcher_.next(last.end) : made_after(last); }

  [[gnu::noinline]] Token made_after(const Token& last) {
    return given_ ? next_given(last.end) : layout_.next(matcher_);
  }

  [[gnu::noinline]] std::uint32_t further(std::uint32_t distance) {
    while (ahead_.size() < distance) {
      const Token last = ahead_.empty() ? current_ : ahead_.back();
      if (last.kind == kEndOfInput || last.fault != Fault::none) return last.kind;
      ahead_.push_back(after(last));
    }
    return ahead_[distance - 1].kind;
  }

  Token next_given(std::size_t earliest) {
    const std::uint32_t invalid = tables().invalid;
    if (given_->empty()) return {kEndOfInput, text().size(), text().size()};
    const auto [kind, begin, end] = given_->front();
    given_ = given_->subspan(1);
    if (begin < earliest || end < begin || end > text().size()) {
      return {invalid, earliest, earliest, Fault::misplaced};
    }
    if (kind == kEndOfInput || kind >= invalid) return {invalid, begin, end, Fault::unknown};
    return {kind, begin, end};
  }

  Matcher matcher_;
  GivenTokens given_;
  bool is_plain_;
  LayoutScanner layout_;
  Token current_;
  std::vector<Token> ahead_;  // those after it that have been looked at
};

}  // namespace detail
}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_TOKENS_HPP

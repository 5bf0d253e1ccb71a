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
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "damaged_token.hpp"
#include "layout.hpp"
#include "scanner.hpp"

namespace readback::runtime {

/// A token from the user's own scanner. `begin` and `end` are byte offsets into the text.
struct InputToken {
  std::uint32_t kind;  ///< as the parser's `token_kind` gives it
  std::size_t begin;
  std::size_t end;
};

namespace detail {

using GivenTokens = std::optional<std::span<const InputToken>>;

/// Gives tokens that need no check, and at the end of the input that again and again.
class TokenSource {
 public:
  virtual ~TokenSource() = default;
  virtual InputToken next() = 0;
};

/// Pieces of text that are no tokens count as one where they touch.
struct Flaw {
  Token first;
  DamagedToken last;
  /// The user's scanner has given a piece that has no place in the text.
  bool is_misplaced = false;
};

/// Scans a batch at a time, but never past a fault. A copy goes on independently, unless the tokens
/// come from a TokenSource.
class TokenStream {
 public:
  TokenStream(const ScannerTables& tables, std::string_view text, GivenTokens given = std::nullopt)
      : matcher_(tables, text), given_(given), layout_(start_of_text(tables, text)) {
    resume_at(given ? 0 : start_of_text(tables, text));
  }

  /// From the offset `at` on, where the layout is in this state.
  TokenStream(const ScannerTables& tables, std::string_view text, std::size_t at,
              LayoutScanner layout)
      : matcher_(tables, text), layout_(std::move(layout)) {
    resume_at(at);
  }
  TokenStream(const ScannerTables& tables, std::string_view text, TokenSource& source)
      : matcher_(tables, text), source_(&source), layout_(0) {
    read_on();
  }

  Matcher& matcher() { return matcher_; }
  const ScannerTables& tables() const { return matcher_.tables(); }
  std::string_view text() const { return matcher_.text(); }
  /// Whether the tokens come from the built-in scanner.
  bool is_scanned() const { return !given_ && source_ == nullptr; }
  const Token& current() const { return tokens_[current_]; }

  void advance() {
    if (++current_ == count_) [[unlikely]]
      read_on();
  }

  /// The kind of the token `distance` places on.
  std::uint32_t operator()(std::uint32_t distance) {
    return distance == 0 || current_ + distance < count_ ? tokens_[current_ + distance].kind
                                                         : further(distance);
  }

  /// Goes on with the first token from `at`, as if the last real one had ended there.
  void resume_at(std::size_t at) {
    current_ = count_ = 0;
    batch_ = kFirstBatch;
    layout_.resume_at(at_ = at);
    read_on();
  }

  /// Gives the current token and advances, also past a fault, of which it tells `report`. It stays
  /// at the end of the input.
  template <class Report>
  InputToken take(Report report) {
    const Token token = current();
    if (token.fault == Fault::none) {
      if (token.kind != kEndOfInput) advance();
      return {token.kind, token.begin, token.end};
    }
    const Flaw flaw = get_past_flaw();
    report(flaw);
    return {token.kind, token.begin, flaw.last.end};
  }

 private:
  /// In bytes. Direct code that has stopped at a fork mostly takes over again after a few tokens.
  static constexpr std::size_t kFirstBatch = 8;
  /// Of the tokens that could span lines and are never closed, so many end with their first line.
  static constexpr std::size_t kMostUnclosed = 8;

  READBACK_COLD Flaw get_past_flaw() {
    const DamageScanner scanner(tables(), text());
    Flaw flaw{current(), {}};
    do {
      flaw.is_misplaced = flaw.is_misplaced || current().fault == Fault::misplaced;
      DamagedToken& piece = flaw.last = scanner.measure(current());
      // Each was scanned to the end of the input, so many of them would take quadratic time.
      if (piece.cutoff == Cutoff::first_line && ++unclosed_ > kMostUnclosed)
        piece = {piece.begin, text().size(), piece.likeness};
      if (current().fault == Fault::dedent) {
        advance();
      } else {
        layout_.take_damaged(tables(), scanner, piece);
        resume_at(piece.end);
      }
    } while (current().fault != Fault::none && current().begin == flaw.last.end);
    return flaw;
  }

  READBACK_NOINLINE std::uint32_t further(std::uint32_t distance) {
    while (current_ + distance >= count_) {
      const Token& last = tokens_[count_ - 1];
      if (last.kind == kEndOfInput || last.fault != Fault::none) return last.kind;
      read_on();
    }
    return tokens_[current_ + distance].kind;
  }

  /// Drops the tokens that are done with, and adds at least one.
  READBACK_NOINLINE void read_on() {
    std::copy(tokens_.data() + current_, tokens_.data() + count_, tokens_.data());
    count_ -= std::exchange(current_, 0);
    for (const std::size_t known = count_; count_ == known;) {
      if (given_) {
        add(next_given());
      } else if (source_ != nullptr) {
        read_source();
      } else if (tables().layout.roles.empty()) {
        count_ = scan(tokens_, count_, false);
      } else {
        const std::size_t count = scan(matches_, 0, true);
        for (const Token& match : std::span(matches_).first(count)) {
          layout_.take(tables(), text(), match, [&](const Token& token) { add(token); });
        }
      }
    }
  }

  void add(const Token& token) {
    if (count_ == tokens_.size()) tokens_.resize(2 * count_ + 1);
    tokens_[count_++] = token;
  }

  /// Returns how many tokens `into` has now.
  std::size_t scan(std::vector<Token>& into, std::size_t count, bool all) {
    const std::size_t bytes = std::min(batch_, text().size() - at_);
    batch_ = std::min(2 * batch_, Cuts::kMostBytes);
    if (bytes > 0) return matcher_.batch(at_, bytes, all, into, count);
    into.resize(std::max(into.size(), count + 1));
    into[count] = {kEndOfInput, at_, at_};
    return count + 1;
  }

  void read_source() {
    constexpr std::size_t kTokensAtOnce = 64;
    for (std::size_t i = 0; i < kTokensAtOnce; ++i) {
      const auto [kind, begin, end] = source_->next();
      add({kind, begin, end});
    }
  }

  Token next_given() {
    const std::uint32_t invalid = tables().invalid;
    if (given_->empty()) return {kEndOfInput, text().size(), text().size()};
    const auto [kind, begin, end] = given_->front();
    given_ = given_->subspan(1);
    if (begin < at_ || end < begin || end > text().size())
      return {invalid, at_, at_, Fault::misplaced};
    at_ = end;
    if (kind == kEndOfInput || kind >= invalid) return {invalid, begin, end, Fault::unknown};
    return {kind, begin, end};
  }

  Matcher matcher_;
  GivenTokens given_;
  TokenSource* source_ = nullptr;
  LayoutScanner layout_;
  std::size_t at_ = 0;
  std::size_t batch_ = kFirstBatch;
  std::vector<Token> tokens_;  // with room to spare
  std::size_t current_ = 0;
  std::size_t count_ = 0;
  std::vector<Token> matches_;  // for the layout
  std::size_t unclosed_ = 0;
};

}  // namespace detail
}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_TOKENS_HPP

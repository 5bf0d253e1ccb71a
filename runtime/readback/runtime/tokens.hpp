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

/// Scans a batch at a time, but never past a fault. A copy goes on independently.
class TokenStream {
 public:
  TokenStream(const ScannerTables& tables, std::string_view text, GivenTokens given = std::nullopt)
      : matcher_(tables, text), given_(given), layout_(start_of_text(tables, text)) {
    resume_at(given ? 0 : start_of_text(tables, text));
  }

  Matcher& matcher() { return matcher_; }
  const ScannerTables& tables() const { return matcher_.tables(); }
  std::string_view text() const { return matcher_.text(); }
  bool has_indentation() const { return !given_ && tables().layout.newline != 0; }
  /// Whether the tokens are just the built-in scanner's matches.
  bool is_plain() const { return !given_ && tables().layout.roles.empty(); }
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

  /// The same, from another state of the layout.
  void resume_at(std::size_t at, const LayoutScanner& layout) {
    layout_ = layout;
    resume_at(at);
  }

  /// Advances past a token with a fault, and returns where that really ends.
  std::size_t get_past_fault() {
    const std::size_t end = matcher_.whole_fault(current()).end;
    if (current().fault == Fault::dedent) {
      advance();
    } else {
      resume_at(end);
    }
    return end;
  }

 private:
  /// In bytes. Direct code that has stopped at a fork mostly takes over again after a few tokens.
  static constexpr std::size_t kFirstBatch = 8;

  [[gnu::noinline]] std::uint32_t further(std::uint32_t distance) {
    while (current_ + distance >= count_) {
      const Token& last = tokens_[count_ - 1];
      if (last.kind == kEndOfInput || last.fault != Fault::none) return last.kind;
      read_on();
    }
    return tokens_[current_ + distance].kind;
  }

  /// Drops the tokens that are done with, and adds at least one.
  [[gnu::noinline]] void read_on() {
    std::copy(tokens_.data() + current_, tokens_.data() + count_, tokens_.data());
    count_ -= std::exchange(current_, 0);
    for (const std::size_t known = count_; count_ == known;) {
      if (given_) {
        add(next_given());
      } else if (is_plain()) {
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
  LayoutScanner layout_;
  std::size_t at_ = 0;
  std::size_t batch_ = kFirstBatch;
  std::vector<Token> tokens_;  // with room to spare
  std::size_t current_ = 0;
  std::size_t count_ = 0;
  std::vector<Token> matches_;  // for the layout
};

}  // namespace detail
}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_TOKENS_HPP

// The tokens of an input with errors, scanned as they are needed and open to edits.
#ifndef READBACK_RUNTIME_TOKEN_LIST_HPP
#define READBACK_RUNTIME_TOKEN_LIST_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

#include "tokens.hpp"
#include "tree.hpp"

namespace readback::runtime::detail {

/// Puts `inserted` before the token at `position`, and deletes so many from there on.
struct Edit {
  std::size_t position;
  std::vector<std::uint32_t> inserted;
  std::size_t deleted = 0;
};

/// Ascending, with a token between each two.
using Repair = std::vector<Edit>;

class TokenList {
 public:
  explicit TokenList(TokenStream source)
      : source_(std::move(source)), counts_(source_.tables().invalid + 1) {}

  /// Past the end of the input there is that again.
  const InputToken& operator[](std::size_t position) {
    while (position >= tokens_.size() && !has_ended()) read();
    return tokens_[std::min(position, tokens_.size() - 1)];
  }

  /// With what is wrong with it.
  Token token(std::size_t position) {
    const auto [kind, begin, end] = (*this)[position];
    return kind == source_.tables().invalid
               ? *std::find_if(faults_.begin(), faults_.end(),
                               [at = begin](const Token& fault) { return fault.begin == at; })
               : Token{kind, begin, end};
  }

  /// The kind of token that the one at `position` is, or resembles.
  std::uint32_t likeness(std::size_t position) {
    const Token found = token(position);
    return found.fault == Fault::none ? found.kind : source_.matcher().whole_fault(found).kind;
  }

  /// How often a kind of token has come so far.
  std::size_t count(std::uint32_t kind) const { return counts_[kind]; }
  /// False if the user's scanner has given a token that cannot be placed in the text.
  bool is_orderly() const { return is_orderly_; }

  /// Makes one token that fits nowhere of all from `position` on.
  [[gnu::cold]] void give_up_from(std::size_t position) {
    const std::size_t size = source_.text().size();
    const InputToken rest{source_.tables().invalid, (*this)[position].begin, size};
    if ((*this)[position].kind == kEndOfInput) return;
    tokens_.resize(position);
    faults_.push_back({rest.kind, rest.begin, rest.end, Fault::unknown});
    tokens_.insert(tokens_.end(), {rest, {kEndOfInput, size, size}});
  }

  /// Forgets the tokens from `position` on, which `source` gives in their place.
  [[gnu::cold]] void scan_again(std::size_t position, TokenStream source) {
    tokens_.resize(position);
    source_ = std::move(source);
  }

  std::string_view text() const { return source_.text(); }
  bool has_indentation() const { return source_.has_indentation(); }

  Span deleted_by(const Edit& edit) {
    const std::size_t end = (*this)[edit.position + edit.deleted - 1].end;
    return {(*this)[edit.position].begin, end};
  }

  /// Returns the position after the last edit.
  [[gnu::cold]] std::size_t apply(const Repair& repair) {
    std::size_t added = 0;  // modulo the range of the type
    std::size_t end = 0;
    for (Edit edit : repair) {
      edit.position += added;
      if (edit.deleted > 0) {
        if (const Span span = deleted_by(edit); span.begin < span.end) skipped_.push_back(span);
      }
      const std::size_t next = (*this)[edit.position].begin;
      const std::size_t place = edit.position == 0 ? next : tokens_[edit.position - 1].end;
      std::vector<InputToken> made_up;
      for (const std::uint32_t kind : edit.inserted) {
        missing_.push_back(edit.position + made_up.size());
        made_up.push_back({kind, place, place});
      }
      const auto first = tokens_.begin() + static_cast<std::ptrdiff_t>(edit.position);
      tokens_.insert(tokens_.erase(first, first + static_cast<std::ptrdiff_t>(edit.deleted)),
                     made_up.begin(), made_up.end());
      added += made_up.size() - edit.deleted;
      end = edit.position + made_up.size();
    }
    return end;
  }

  /// Without the end of the input, which must have been reached.
  std::span<const InputToken> all() const { return {tokens_.data(), tokens_.size() - 1}; }
  const std::vector<std::size_t>& missing() const { return missing_; }
  const std::vector<Span>& skipped() const { return skipped_; }

 private:
  bool has_ended() const { return !tokens_.empty() && tokens_.back().kind == kEndOfInput; }

  /// Pieces of text that are no tokens count as one where they touch.
  [[gnu::cold]] void read() {
    Token token = source_.current();
    if (token.fault != Fault::none) faults_.push_back(token);
    ++counts_[token.kind];
    if (token.fault == Fault::none && token.kind != kEndOfInput) source_.advance();
    while (token.fault != Fault::none) {
      is_orderly_ = is_orderly_ && source_.current().fault != Fault::misplaced;
      token.end = source_.get_past_fault();
      if (source_.current().fault == Fault::none || source_.current().begin != token.end) break;
    }
    tokens_.push_back({token.kind, token.begin, token.end});
  }

  TokenStream source_;
  std::vector<InputToken> tokens_;
  std::vector<Token> faults_;
  std::vector<std::size_t> counts_;
  std::vector<std::size_t> missing_;  // positions
  std::vector<Span> skipped_;
  bool is_orderly_ = true;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_TOKEN_LIST_HPP

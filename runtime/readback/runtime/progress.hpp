// What every table-driven parser shares: how it reports, and what listens to it.
//
// A driver has `lookahead()`, and `advance(ahead, listener)`, which runs until a token is shifted.
// It tells the listener of each `shift()`, of each child that it `take`s into a handle from right
// to left, and of each handle that it `finish`es.
#ifndef READBACK_RUNTIME_PROGRESS_HPP
#define READBACK_RUNTIME_PROGRESS_HPP

#include <cstdint>
#include <cstdlib>
#include <string_view>

#include "nodes.hpp"
#include "scanner.hpp"

namespace readback::runtime::detail {

enum class Progress : std::uint8_t { shifted, accepted, failed, exhausted };

/// Spares a directly coded parser the range check of its jump table.
[[noreturn]] inline void unreachable() {
#ifdef __GNUC__
  __builtin_unreachable();
#else
  std::abort();
#endif
}

class TokenStream {
 public:
  TokenStream(const ScannerTables& tables, std::string_view text)
      : tables_(&tables),
        text_(text),
        current_(next_token(tables, text, after_byte_order_mark(text))) {}

  const Token& current() const { return current_; }
  void advance() { current_ = next_token(*tables_, text_, current_.end); }

  std::uint32_t operator()(std::uint32_t distance) const {
    return distance == 0 ? current_.kind : peek_token(*tables_, text_, current_.end, distance);
  }

 private:
  const ScannerTables* tables_;
  std::string_view text_;
  Token current_;
};

struct Recogniser {
  static bool shift() { return true; }
  static void take(std::uint32_t /*label*/) {}
  static bool finish(std::uint32_t /*symbol*/) { return true; }
};

class TreeBuilder {
 public:
  /// `bottom` is the buffer's slot 0.
  TreeBuilder(NodeBuffer& buffer, RawNode* bottom, const TokenStream& tokens)
      : buffer_(buffer), tokens_(tokens), top_(bottom), cursor_(bottom) {}

  const RawNode* top() const { return top_; }

  bool shift() {
    const Token& token = tokens_.current();
    *++top_ = {token.kind, static_cast<std::uint32_t>(token.begin),
               static_cast<std::uint32_t>(token.end), 0};
    return make_room();
  }
  void take(std::uint32_t label) {
    cursor_->tag = label;
    cursor_ = below(cursor_);
  }
  bool finish(std::uint32_t symbol) {
    top_ = add_parent<true>(cursor_, top_);
    top_->tag = symbol;
    return make_room();
  }

 private:
  bool make_room() {
    if (top_ >= buffer_.limit()) top_ = buffer_.grow(top_);
    cursor_ = top_;
    return top_ != nullptr;
  }

  NodeBuffer& buffer_;
  const TokenStream& tokens_;
  RawNode* top_;
  RawNode* cursor_;  ///< the topmost root that is not yet in the handle
};

/// Runs to the end of the input or to the first error.
template <class Driver, class Listener>
Progress drive(Driver& driver, TokenStream& tokens, Listener& listener) {
  Progress progress = Progress::shifted;
  while ((progress = driver.advance(tokens, listener)) == Progress::shifted) tokens.advance();
  return progress;
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_PROGRESS_HPP

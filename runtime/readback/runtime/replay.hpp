// The tokens of a repaired input. Only the edits are kept, so the text is scanned again, and they
// are applied on the way.
#ifndef READBACK_RUNTIME_REPLAY_HPP
#define READBACK_RUNTIME_REPLAY_HPP

#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "tokens.hpp"

namespace readback::runtime::detail {

/// Puts `inserted` before the token at `position`, and deletes so many from there on.
struct Edit {
  std::size_t position;
  std::vector<std::uint32_t> inserted;
  std::size_t deleted = 0;
};

/// An edit that has been made. Its position counts the tokens before it in the repaired input.
struct Splice {
  Edit edit;
  std::size_t offset;               ///< where the inserted tokens stand in the text
  bool is_last;                     ///< no token follows it, however many the text has left
  std::optional<TokenStream> rest;  ///< the tokens after it, if the edit has changed them
};

class Replay final : public TokenSource {
 public:
  /// The tokens are fresh, and the splices ascending.
  Replay(TokenStream tokens, std::span<const Splice> splices)
      : tokens_(std::move(tokens)), splices_(splices) {}

  InputToken next() override {
    for (; !splices_.empty() && splices_.front().edit.position <= position_;
         splices_ = splices_.subspan(1)) {
      const Splice& splice = splices_.front();
      if (const std::size_t done = position_ - splice.edit.position;
          done < splice.edit.inserted.size()) {
        ++position_;
        return {splice.edit.inserted[done], splice.offset, splice.offset};
      }
      has_ended_ = has_ended_ || splice.is_last;
      for (std::size_t i = 0; i < splice.edit.deleted; ++i) take();
      if (splice.rest) tokens_ = *splice.rest;
    }
    ++position_;
    return take();
  }

 private:
  InputToken take() {
    if (has_ended_) return {kEndOfInput, tokens_.text().size(), tokens_.text().size()};
    return tokens_.take([](const Flaw&) {});
  }

  TokenStream tokens_;
  std::span<const Splice> splices_;  // those that are still to come
  std::size_t position_ = 0;
  bool has_ended_ = false;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_REPLAY_HPP

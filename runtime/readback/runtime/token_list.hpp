// The tokens of an input with errors: a window that slides over them and is open to edits.
#ifndef READBACK_RUNTIME_TOKEN_LIST_HPP
#define READBACK_RUNTIME_TOKEN_LIST_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "replay.hpp"
#include "tree.hpp"

namespace readback::runtime::detail {

/// After so many errors, the rest of the input is skipped.
inline constexpr std::size_t kMostErrors = 100;

/// How many tokens before an error a repair may start.
inline constexpr std::size_t kRepairReach = 12;

/// Ascending, with a token between each two.
using Repair = std::vector<Edit>;

/// A position counts the tokens before it, as edited so far.
class TokenList {
 public:
  explicit TokenList(TokenStream source)
      : source_(std::move(source)), counts_(source_.tables().invalid + 1) {}

  const ScannerTables& tables() const { return source_.tables(); }
  std::string_view text() const { return source_.text(); }
  bool is_scanned() const { return source_.is_scanned(); }
  bool has_indentation() const { return is_scanned() && tables().layout.newline != 0; }

  /// Past the end of the input there is that again.
  const InputToken& operator[](std::size_t position) {
    const std::size_t index = position - first_;
    return index < window_.size() ? window_[index] : read_to(index);
  }

  /// The tokens before `position` are not asked for again.
  void forget_before(std::size_t position) {
    if (position <= first_) return;
    const std::size_t begin = (*this)[position].begin;
    flaws_.erase(flaws_.begin(), first_flaw_from(begin));
    window_.erase(window_.begin(), in_window(position));
    first_ = position;
  }

  /// With what is wrong with it.
  Token token(std::size_t position) {
    const auto [kind, begin, end] = (*this)[position];
    return kind == tables().invalid ? first_flaw_from(begin)->first : Token{kind, begin, end};
  }

  /// A sound token is its own likeness.
  DamagedToken damage(std::size_t position) {
    const auto [kind, begin, end] = (*this)[position];
    return kind == tables().invalid ? first_flaw_from(begin)->last : DamagedToken{begin, end, kind};
  }

  /// How often a kind of token has come so far.
  std::size_t count(std::uint32_t kind) const { return counts_[kind]; }
  /// False once an edit has deleted a token of the user's scanner that has no place in the text.
  bool is_orderly() const { return is_orderly_; }

  /// Makes one token that fits nowhere of all from `position` on.
  READBACK_COLD void give_up_from(std::size_t position) {
    const std::size_t size = text().size();
    const Token first = token(position);
    if (first.kind == kEndOfInput) return;
    DamagedToken rest{first.begin, size};
    if (const DamagedToken token = damage(position); token.cutoff == Cutoff::first_line)
      rest = {first.begin, size, token.likeness, Cutoff::line_end};
    drop_from(position);
    flaws_.push_back({first, rest});
    window_.insert(window_.end(),
                   {{tables().invalid, first.begin, size}, {kEndOfInput, size, size}});
  }

  /// From `position` on the tokens are those of `source`, and the token before ends at the offset
  /// `at`. The next edit must end at that position.
  READBACK_COLD void scan_again(std::size_t position, std::size_t at, const TokenStream& source) {
    drop_from(position);
    window_.back().end = at;
    rescanned_ = source_ = source;
  }

  Span deleted_by(const Edit& edit) {
    const std::size_t end = (*this)[edit.position + edit.deleted - 1].end;
    return {(*this)[edit.position].begin, end};
  }

  /// Returns the position after the last edit.
  READBACK_COLD std::size_t apply(const Repair& repair) {
    std::size_t added = 0;  // modulo the range of the type
    std::size_t end = 0;
    for (Edit edit : repair) {
      edit.position += added;
      const bool is_last = (*this)[edit.position + edit.deleted].kind == kEndOfInput;
      if (edit.deleted > 0) skip(deleted_by(edit));
      const std::size_t next = (*this)[edit.position].begin;
      const std::size_t place = edit.position == 0 ? next : (*this)[edit.position - 1].end;
      window_.erase(in_window(edit.position), in_window(edit.position + edit.deleted));
      auto out = window_.insert(in_window(edit.position), edit.inserted.size(), {0, place, place});
      for (const std::uint32_t kind : edit.inserted) (out++)->kind = kind;
      added += edit.inserted.size() - edit.deleted;
      end = edit.position + edit.inserted.size();
      splices_.push_back({std::move(edit), place, is_last, std::exchange(rescanned_, {})});
    }
    return end;
  }

  const std::vector<Splice>& splices() const { return splices_; }
  const std::vector<Span>& skipped() const { return skipped_; }

 private:
  std::vector<InputToken>::iterator in_window(std::size_t position) {
    return window_.begin() + static_cast<std::ptrdiff_t>(position - first_);
  }

  std::vector<Flaw>::iterator first_flaw_from(std::size_t offset) {
    return std::partition_point(flaws_.begin(), flaws_.end(),
                                [&](const Flaw& flaw) { return flaw.first.begin < offset; });
  }

  void drop_from(std::size_t position) {
    flaws_.erase(first_flaw_from((*this)[position].begin), flaws_.end());
    window_.erase(in_window(position), window_.end());
  }

  void skip(Span span) {
    if (span.begin < span.end) skipped_.push_back(span);
    for (auto flaw = first_flaw_from(span.begin);
         flaw != flaws_.end() && flaw->first.begin <= span.end; ++flaw) {
      is_orderly_ = is_orderly_ && !flaw->is_misplaced;
    }
  }

  READBACK_NOINLINE const InputToken& read_to(std::size_t index) {
    while (index >= window_.size() && (window_.empty() || window_.back().kind != kEndOfInput)) {
      window_.push_back(source_.take([&](const Flaw& flaw) { flaws_.push_back(flaw); }));
      ++counts_[window_.back().kind];
    }
    return window_[std::min(index, window_.size() - 1)];
  }

  TokenStream source_;
  std::size_t first_ = 0;  // the position of the window
  std::vector<InputToken> window_;
  std::vector<Flaw> flaws_;  // of the window's invalid tokens
  std::vector<std::size_t> counts_;
  std::optional<TokenStream> rescanned_;  // what scan_again has given, until the next edit
  std::vector<Splice> splices_;
  std::vector<Span> skipped_;
  bool is_orderly_ = true;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_TOKEN_LIST_HPP

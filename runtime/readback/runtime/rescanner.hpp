// Scans a text again from a place where a repair changes what the later tokens are.
#ifndef READBACK_RUNTIME_RESCANNER_HPP
#define READBACK_RUNTIME_RESCANNER_HPP

#include <algorithm>
#include <cstddef>
#include <string_view>

#include "compiler.hpp"
#include "token_list.hpp"

namespace readback::runtime::detail {

/// All that the built-in scanner knows between two matches.
struct ScannerState {
  LayoutScanner layout;
  std::size_t at;
};

/// An edit, after which the text is scanned again from `state`.
struct Rescan {
  Edit edit;
  ScannerState state;
};

class Rescanner {
 public:
  Rescanner(const ScannerTables& tables, std::string_view text)
      : tables_(tables),
        text_(text),
        settled_{LayoutScanner(start_of_text(tables, text)), start_of_text(tables, text)} {}

  /// No earlier state is asked for afterwards, so the text is read only once for all of them.
  ScannerState settle_at(std::size_t offset) {
    go_to(settled_, offset);
    return settled_;
  }

  /// Moves on to the first end of a match at or after `offset`.
  READBACK_COLD void go_to(ScannerState& state, std::size_t offset) const {
    if (tables_.layout.roles.empty()) state.at = std::max(state.at, offset);
    for (Matcher matcher(tables_, text_); state.at < offset;) {
      const Token match = matcher.longest(state.at);
      if (match.fault != Fault::none) {
        pass(state, DamageScanner(tables_, text_).measure(match));
        continue;
      }
      state.layout.take(tables_, text_, match, [](const Token&) {});
      state.at = match.end;
    }
  }

  /// The token starts at `state`.
  void pass(ScannerState& state, const DamagedToken& token) const {
    state.at = token.end;
    if (tables_.layout.roles.empty()) return;
    state.layout.take(tables_, text_, {tables_.invalid, token.begin, token.end, Fault::stuck},
                      [](const Token&) {});
    state.layout.take_damaged(tables_, DamageScanner(tables_, text_), token);
  }

  TokenStream tokens_from(const ScannerState& state) const {
    return {tables_, text_, state.at, state.layout};
  }

  /// Changes the tokens after the edit, which must be applied next.
  READBACK_COLD void commit(const Rescan& rescan, TokenList& tokens) {
    settled_ = rescan.state;
    tokens.scan_again(rescan.edit.position + rescan.edit.deleted, settled_.at,
                      tokens_from(settled_));
  }

 private:
  const ScannerTables& tables_;
  std::string_view text_;
  ScannerState settled_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_RESCANNER_HPP

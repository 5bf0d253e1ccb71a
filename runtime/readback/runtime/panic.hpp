// Panic-mode recovery for the LL(1) parser, with FOLLOW as synchronising sets.
//
// An error starts at a token that the stack does not admit, and takes in all that is skipped and
// dropped until a token is matched again. Skipping shortens the input, dropping the stack, and a
// restart is always followed by a match, so the end is reached.
#ifndef READBACK_RUNTIME_PANIC_HPP
#define READBACK_RUNTIME_PANIC_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "diagnose.hpp"
#include "ll_driver.hpp"

namespace readback::runtime::detail {

/// The token after `token`, even if that is text that is no token.
inline Token token_after(const ScannerTables& scanner, std::string_view text, const Token& token) {
  std::size_t at = token.fault == Fault::unclosed ? text.size() : token.end;
  if (token.fault == Fault::stuck) {
    at = std::max(at, token.begin + 1);
    while (at < text.size() && is_continuation(text[at])) ++at;
  }
  return next_token(scanner, text, at);
}

/// What it took to get over one error.
class Damage {
 public:
  void skip(const Token& token) {
    if (skipped_count_++ == 0) skipped_.begin = token.begin;
    skipped_.end = std::max(token.end, token.begin + 1);
    skipped_rest_ = token.fault == Fault::unclosed;
  }

  void drop(const Syntax& syntax, const Productions& productions, std::uint32_t symbol) {
    constexpr std::size_t kMostNames = 4;
    if (dropped_.size() == kMostNames) {
      ++unnamed_;
      return;
    }
    const bool is_state = symbol >= productions.first_state;
    if (is_state) symbol = productions.rules_of_states[symbol - productions.first_state];
    append_visibly(dropped_.emplace_back(is_state ? "the rest of " : ""),
                   syntax.symbols[symbol].name);
  }

  void restart(std::string_view rule) { restarted_ = rule; }

  /// Reads like `; skipped ")"; dropped F`.
  std::string account(std::string_view text) const {
    std::string out;
    if (skipped_rest_) {
      out += "; skipped the rest of the input";
    } else if (skipped_count_ > 0) {
      std::size_t end = skipped_.end;
      while (end < text.size() && is_continuation(text[end])) ++end;
      out.append("; skipped ").append(quoted(text.substr(skipped_.begin, end - skipped_.begin)));
      if (skipped_count_ > 1) out.append(" (").append(std::to_string(skipped_count_)) += " tokens)";
    }
    for (std::size_t i = 0; i < dropped_.size(); ++i) {
      const bool is_last = i + 1 == dropped_.size() && unnamed_ == 0;
      out.append(i == 0 ? "; dropped " : is_last ? " and " : ", ").append(dropped_[i]);
    }
    if (unnamed_ > 0) out.append(" and ").append(std::to_string(unnamed_)).append(" more");
    if (!restarted_.empty()) out.append("; started ").append(restarted_).append(" again");
    return out;
  }

 private:
  Span skipped_;
  std::size_t skipped_count_ = 0;
  bool skipped_rest_ = false;
  std::vector<std::string> dropped_;
  std::size_t unnamed_ = 0;
  std::string_view restarted_;
};

/// Runs a fresh driver over a text and all its errors. `watch(driver, token, prediction)` sees each
/// step before it is taken.
template <class Tables, class Watch>
class PanicRun {
 public:
  static constexpr std::size_t kMostErrors = 100;

  PanicRun(const Syntax& syntax, const ScannerTables& scanner, LlDriver<Tables> driver,
           std::string_view text, Watch watch)
      : syntax_(syntax),
        scanner_(scanner),
        driver_(std::move(driver)),
        text_(text),
        watch_(std::move(watch)),
        token_(next_token(scanner, text, start_of_text(scanner, text))) {}

  std::vector<Error> errors() && {
    std::vector<Error> found;
    for (bool goes_on = true; goes_on;) {
      Damage damage;
      if (driver_.admits(token_.kind)) {
        goes_on = run_to_match(damage);
        continue;
      }
      if (found.size() == kMostErrors) {
        found.back().message += "; more errors follow, which are not reported";
        break;
      }
      Error& error = found.emplace_back(describe(syntax_, token_, text_, expected()));
      goes_on = run_to_match(damage);
      error.message += damage.account(text_);
    }
    return found;
  }

 private:
  std::vector<std::string> expected() const {
    return names_of_tokens(syntax_, [&](std::uint32_t kind) { return driver_.admits(kind); });
  }

  /// Returns false at the end of the input.
  bool run_to_match(Damage& damage) {
    Recogniser recogniser;
    for (;;) {
      const Prediction next = driver_.predict(token_.kind);
      watch_(driver_, token_, next);
      const Productions& productions = driver_.productions();
      switch (next.act) {
        case Prediction::accept:
        case Prediction::stop: return false;
        case Prediction::skip: damage.skip(token_); break;
        case Prediction::drop:
          damage.drop(syntax_, productions, driver_.stack().back().symbol);
          break;
        case Prediction::restart: damage.restart(syntax_.symbols[productions.start].name); break;
        case Prediction::expand:
        case Prediction::match: break;
      }
      driver_.perform(next, recogniser);
      if (next.act == Prediction::skip || next.act == Prediction::match) {
        token_ = token_after(scanner_, text_, token_);
      }
      if (next.act == Prediction::match) return true;
    }
  }

  const Syntax& syntax_;
  const ScannerTables& scanner_;
  LlDriver<Tables> driver_;
  std::string_view text_;
  Watch watch_;
  Token token_;
};

/// The tokens must be the built-in scanner's own.
template <class Tables>
std::vector<Error> all_errors(const Syntax& syntax, const LlDriver<Tables>& driver,
                              const TokenStream& tokens) {
  return PanicRun(syntax, tokens.tables(), driver, tokens.text(), [](const auto&...) {}).errors();
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_PANIC_HPP

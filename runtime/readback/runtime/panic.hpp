// Panic-mode recovery for the LL(1) parser, with FOLLOW as synchronising sets.
//
// An error starts at a token that the stack does not admit, and takes in all that is skipped and
// dropped until a token is matched again. Skipping shortens the input, dropping the stack, and a
// restart is always followed by a match, so the end is reached. A token that lacks its closer is
// mended instead, if the next line fits then.
#ifndef READBACK_RUNTIME_PANIC_HPP
#define READBACK_RUNTIME_PANIC_HPP

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "ll_trials.hpp"
#include "open_brackets.hpp"
#include "repair_report.hpp"
#include "runaway.hpp"

namespace readback::runtime::detail {

/// What it took to get over one error.
class Damage {
 public:
  /// `name` stands for a token without text.
  void skip(const InputToken& token, std::string_view name) {
    if (skipped_count_++ == 0) skipped_.begin = token.begin;
    skipped_.end = token.end;
    if (skipped_name_.empty()) skipped_name_ = name;
  }

  void mend(std::string words) { mended_ = std::move(words); }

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
    if (skipped_.begin < skipped_.end) {
      out.append("; skipped ")
          .append(quoted(text.substr(skipped_.begin, skipped_.end - skipped_.begin)));
    } else if (!skipped_name_.empty()) {
      append_visibly(out += "; skipped ", skipped_name_);
    }
    if (!out.empty() && skipped_count_ > 1)
      out.append(" (").append(std::to_string(skipped_count_)) += " tokens)";
    for (std::size_t i = 0; i < dropped_.size(); ++i) {
      const bool is_last = i + 1 == dropped_.size() && unnamed_ == 0;
      out.append(i == 0 ? "; dropped " : is_last ? " and " : ", ").append(dropped_[i]);
    }
    if (unnamed_ > 0) out.append(" and ").append(std::to_string(unnamed_)).append(" more");
    if (!restarted_.empty()) out.append("; started ").append(restarted_).append(" again");
    if (!mended_.empty()) out.append("; ").append(mended_);
    return out;
  }

 private:
  Span skipped_;
  std::size_t skipped_count_ = 0;
  std::string_view skipped_name_;
  std::string mended_;
  std::vector<std::string> dropped_;
  std::size_t unnamed_ = 0;
  std::string_view restarted_;
};

/// Runs a fresh driver over fresh tokens and all their errors. `watch(driver, tokens, position,
/// prediction)` sees each step before it is taken.
template <class Tables, class Watch>
class PanicRun {
 public:
  PanicRun(const Syntax& syntax, LlDriver<Tables> driver, const TokenStream& tokens, Watch watch)
      : syntax_(syntax),
        driver_(std::move(driver)),
        tokens_(tokens),
        rescanner_(tokens.tables(), tokens.text()),
        watch_(std::move(watch)) {}

  /// Each error is added to `found` at once, so that it outlasts a lack of memory.
  void run(const Options& options, std::vector<Error>& found) {
    for (bool goes_on = true; goes_on;) {
      Damage damage;
      if (position_ + kRepairReach >= clear_)
        look_ahead(!options.stop_at_first_error && found.size() < kMostErrors, found);
      if (position_ < clear_ || driver_.admits(tokens_[position_].kind)) {
        goes_on = run_to_match(damage);
        continue;
      }
      if (found.size() == kMostErrors) {
        found.back().message += "; more errors follow, which are not reported";
        break;
      }
      found.push_back(describe(syntax_, tokens_.token(position_), tokens_.text(), expected()));
      if (options.stop_at_first_error) break;
      if (tokens_.has_indentation() && position_ > 0) close_brackets(found.back());
      goes_on = run_to_match(damage);
      found.back().message += damage.account(tokens_.text());
    }
  }

 private:
  /// So many tokens are looked at in advance, or forgotten, at once.
  static constexpr std::size_t kStretch = 2048;

  std::vector<std::string> expected() const {
    return names_of_tokens(syntax_, [&](std::uint32_t kind) { return driver_.admits(kind); });
  }

  /// The parser cannot go back, so it looks for the next error in advance. If that is close, the
  /// next token may be a runaway string.
  void look_ahead(bool mends, std::vector<Error>& found) {
    LlTrials<Tables> trials(driver_);
    Configuration at = trials.start();
    for (clear_ = position_; clear_ < position_ + kStretch; ++clear_) {
      const Configuration next = trials.after(at, tokens_[clear_].kind);
      if (next == kFailed) break;
      at = next;
    }
    if (!mends || clear_ > position_ + kRepairReach) return;
    const std::size_t error = clear_;
    const std::optional<Rescan> rescan =
        Runaway(trials, trials.start(), tokens_, position_, rescanner_)
            .mend(error, tokens_[position_].begin);
    if (!rescan) return;
    const auto fits = [&](std::uint32_t kind) { return trials.after(at, kind) != kFailed; };
    found.push_back(
        describe(syntax_, tokens_.token(error), tokens_.text(), names_of_tokens(syntax_, fits)));
    apply(*rescan, error, found.back());
  }

  /// An open bracket would hide all later line ends, and with them all later errors.
  void close_brackets(Error& error) {
    LlTrials<Tables> trials(driver_);
    const auto run = [&](std::size_t end, auto kind_at) {
      std::size_t at = position_;
      for (Configuration stack = trials.start(); at < end; ++at) {
        stack = trials.after(stack, kind_at(at));
        if (stack == kFailed) break;
      }
      return at;
    };
    if (const auto rescan = OpenBrackets(run, tokens_, rescanner_, position_).close(position_))
      apply(*rescan, position_, error);
  }

  /// It repairs the error at `position`.
  void apply(const Rescan& rescan, std::size_t position, Error& error) {
    rescanner_.commit(rescan, tokens_);
    tell_repair(syntax_, tokens_, {rescan.edit}, position, false, error);
    tokens_.apply({rescan.edit});
    clear_ = 0;
  }

  /// Returns false at the end of the input.
  bool run_to_match(Damage& damage) {
    Recogniser recogniser;
    for (;;) {
      const Prediction next = driver_.predict(tokens_[position_].kind);
      watch_(driver_, tokens_, position_, next);
      const Productions& productions = driver_.productions();
      switch (next.act) {
        case Prediction::accept:
        case Prediction::stop: return false;
        case Prediction::skip: skip(damage); break;
        case Prediction::drop:
          damage.drop(syntax_, productions, driver_.stack().back().symbol);
          break;
        case Prediction::restart: damage.restart(syntax_.symbols[productions.start].name); break;
        case Prediction::expand:
        case Prediction::make_up:
        case Prediction::match: break;
      }
      driver_.perform(next, recogniser);
      if (next.act != Prediction::match) continue;
      pass_token();
      return true;
    }
  }

  void skip(Damage& damage) {
    LlTrials<Tables> trials(driver_);
    if (const std::optional<Edit> edit = mend(trials, trials.start(), tokens_, position_);
        edit && !edit->inserted.empty()) {
      damage.mend(in_words(syntax_, tokens_, *edit));
      tokens_.apply({*edit});
      return;
    }
    const InputToken token = tokens_[position_];
    damage.skip(token, token.kind < syntax_.token_count ? syntax_.symbols[token.kind].name : "");
    pass_token();
  }

  void pass_token() {
    if (++position_ % kStretch == 0) tokens_.forget_before(position_ - 1);
  }

  const Syntax& syntax_;
  LlDriver<Tables> driver_;
  TokenList tokens_;
  Rescanner rescanner_;
  Watch watch_;
  std::size_t position_ = 0;
  std::size_t clear_ = 0;  // the tokens before it are known to match
};

template <class Tables>
void find_all_errors(const Syntax& syntax, const LlDriver<Tables>& driver,
                     const TokenStream& tokens, const Options& options, std::vector<Error>& found) {
  PanicRun(syntax, driver, tokens, [](const auto&...) {}).run(options, found);
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_PANIC_HPP

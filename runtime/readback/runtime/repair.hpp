// Repairs all errors of an input by editing its tokens. The ordinary parser then builds the tree
// from those, so the tree fits the grammar whatever the input was.
#ifndef READBACK_RUNTIME_REPAIR_HPP
#define READBACK_RUNTIME_REPAIR_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <tuple>
#include <utility>
#include <vector>

#include "diagnose.hpp"
#include "open_brackets.hpp"
#include "repair_report.hpp"
#include "repair_search.hpp"

namespace readback::runtime::detail {

template <class Driver>
class Repairer {
 public:
  /// The driver and the tokens are fresh.
  [[gnu::cold]] Repairer(const Syntax& syntax, Driver driver, const TokenStream& tokens)
      : syntax_(syntax),
        text_(tokens.text()),
        driver_(std::move(driver)),
        tokens_(tokens),
        brackets_(tokens) {}

  /// Returns whether the tokens are a sentence now.
  [[gnu::cold]] bool run(Error first) {
    errors_.push_back(std::move(first));
    for (std::size_t count = 0;; ++count) {
      Driver scout = driver_;
      std::size_t stop = position_;
      Progress progress = Progress::shifted;
      while ((progress = advance(scout, stop)) == Progress::shifted) ++stop;
      if (progress != Progress::failed) return progress == Progress::accepted;
      if (count > kMostErrors || !repair(stop, count) || !tokens_.is_orderly()) return false;
    }
  }

  std::span<const InputToken> tokens() const { return tokens_.all(); }

  /// Marks what is missing and skipped in the tree that has been built from the tokens.
  [[gnu::cold]] void mark(TreeData& tree) {
    tree.skipped = tokens_.skipped();
    const std::uint32_t omitted = omitted_token();
    const std::vector<std::size_t>& missing = tokens_.missing();
    std::size_t position = 0;
    for (const RawNode* node = tree.nodes.data() + 1; tree.missing.size() < missing.size();
         ++node) {
      const std::uint32_t symbol = syntax_.label_symbols[node->tag & syntax_.label_mask];
      if (symbol >= syntax_.token_count || (symbol == omitted && tokens_[position].kind != omitted))
        continue;
      if (position++ != missing[tree.missing.size()]) continue;
      tree.missing.push_back(static_cast<std::uint32_t>(node - tree.nodes.data()));
    }
    for (std::size_t i = 0, first = 0; i < missing_up_to_.size(); first = missing_up_to_[i++]) {
      note_openers(tree, std::span(tree.missing).subspan(first, missing_up_to_[i] - first),
                   errors_[std::min(i, errors_.size() - 1)]);
    }
  }

  std::vector<Error> errors() && { return std::move(errors_); }

 private:
  static constexpr std::size_t kMostErrors = 100;
  /// How many tokens before an error a repair may start.
  static constexpr std::size_t kReach = 12;
  static constexpr std::size_t kWorkForOne = 400'000;
  static constexpr std::size_t kWorkForAll = 20 * kWorkForOne;

  Progress advance(Driver& driver, std::size_t position) {
    Recogniser recogniser;
    return driver.advance([&](std::size_t ahead) { return tokens_[position + ahead].kind; },
                          recogniser);
  }

  /// The parser has stopped before the token at `stop`, after `count` other errors.
  [[gnu::cold]] bool repair(std::size_t stop, std::size_t count, std::size_t reach = kReach) {
    const std::pair before(tokens_.has_indentation() ? std::optional(driver_) : std::nullopt,
                           position_);
    // The driver is kept from seeing any token that may yet be edited.
    const std::size_t earliest = std::max(settled_, stop - std::min(stop, reach));
    for (; position_ + driver_.lookahead() <= earliest; ++position_) advance(driver_, position_);
    Trials trials(driver_, syntax_.token_count);
    std::vector<Configuration> configurations;
    std::size_t error = position_;
    for (Configuration at = trials.start(); at != kFailed;
         at = trials.after(at, tokens_[error++].kind)) {
      if (error <= earliest) configurations.clear();
      configurations.push_back(at);
      if (tokens_[error].kind == kEndOfInput) {
        ++error;
        break;
      }
    }
    // Among the stacks that GLR has too many of may be the one that comes furthest.
    if (--error < stop && reach > 0) return repair(stop, count, 0);
    if (error < earliest) return false;

    if (count == kMostErrors) {
      errors_.back().message += "; more errors follow, which are not reported";
      tokens_.give_up_from(error);
    } else if (count > 0) {
      errors_.push_back(
          describe(syntax_, tokens_.token(error), text_, expected(trials, configurations.back())));
    }
    std::optional<Repair> found;
    if (before.first && count < kMostErrors) {
      found = brackets_.close(*before.first, before.second, tokens_, settled_, error);
      if (found) std::tie(driver_, position_) = std::pair(*before.first, before.second);
    }
    RepairSearch search(syntax_, trials, tokens_, error, std::move(configurations));
    if (!found && count < kMostErrors)
      found = search.cheapest(work_ < kWorkForAll ? kWorkForOne : kWorkForOne / 20);
    const bool panics = !found;
    if (panics) found = search.in_panic();
    work_ += trials.work();
    if (!found) {
      errors_.back().message += "; no repair is found, so there is no tree";
      return false;
    }
    if (count < kMostErrors)
      tell_repair(syntax_, text_, tokens_, *found, error, panics, errors_.back());
    settled_ = tokens_.apply(*found);
    if (count < kMostErrors) missing_up_to_.push_back(tokens_.missing().size());
    return true;
  }

  template <class Tables>
  std::vector<std::string> expected(Trials<Tables>& trials, Configuration configuration) const {
    return names_of_tokens(
        syntax_, [&](std::uint32_t kind) { return trials.after(configuration, kind) != kFailed; });
  }

  /// The one that the parser itself makes up, or 0.
  std::uint32_t omitted_token() const {
    const auto& steps = driver_.tables().steps;
    for (std::uint32_t index = 0; index < steps.size(); ++index) {
      if (steps[index].op == Op::insert) return steps[index].argument;
    }
    return 0;
  }

  const Syntax& syntax_;
  std::string_view text_;
  Driver driver_;
  TokenList tokens_;
  OpenBrackets brackets_;
  std::size_t position_ = 0;  // of the driver
  std::size_t settled_ = 0;   // the tokens before it are edited no more
  std::size_t work_ = 0;
  std::vector<Error> errors_;
  std::vector<std::size_t> missing_up_to_;  // how many tokens are missing, after each error
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_REPAIR_HPP

// Repairs all errors of an input by editing its tokens. The ordinary parser then builds the tree
// from those, so the tree fits the grammar whatever the input was.
#ifndef READBACK_RUNTIME_REPAIR_HPP
#define READBACK_RUNTIME_REPAIR_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <span>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "diagnose.hpp"
#include "error_finder.hpp"
#include "open_brackets.hpp"
#include "repair_report.hpp"
#include "repair_search.hpp"
#include "runaway.hpp"

namespace readback::runtime::detail {

/// All that is kept of the repairs while the tree is built.
struct Repairs {
  std::vector<Splice> splices;
  std::vector<Span> skipped;
  std::vector<std::size_t> errors;  ///< for each splice, the index of the error that it repairs
  std::uint32_t omitted = 0;        ///< the token that the parser itself makes up, or 0

  /// Marks what is missing and skipped in the tree that has been built from the repaired tokens.
  READBACK_COLD void mark(TreeData& tree, const TokenStream& fresh,
                          std::vector<Error>& reported) const {
    tree.skipped = skipped;
    Replay replay(fresh, splices);
    std::uint32_t next = replay.next().kind;  // kept up only if tokens can be omitted
    const RawNode* node = tree.nodes.data();
    const auto go_to_next_token = [&] {
      for (std::uint32_t symbol = 0; symbol == 0 || symbol >= tree.syntax->token_count ||
                                     (symbol == omitted && next != omitted);) {
        symbol = tree.syntax->label_symbols[(++node)->tag & tree.syntax->label_mask];
      }
      if (omitted != 0) next = replay.next().kind;
    };
    std::size_t position = 0;
    for (std::size_t i = 0; i < splices.size(); ++i) {
      const Edit& edit = splices[i].edit;
      for (; position < edit.position + edit.inserted.size(); ++position) {
        go_to_next_token();
        if (position >= edit.position)
          tree.missing.push_back(static_cast<std::uint32_t>(node - tree.nodes.data()));
      }
      if (errors[i] < reported.size())
        note_openers(tree, std::span(tree.missing).last(edit.inserted.size()), reported[errors[i]]);
    }
  }
};

template <class Driver>
class Repairer {
 public:
  /// The driver and the tokens are fresh; see ErrorFinder for `sound`. Each error is added to
  /// `errors` as soon as it is found, so that it outlasts a lack of memory.
  READBACK_COLD Repairer(const Syntax& syntax, const Driver& driver, const TokenStream& tokens,
                         std::size_t sound, std::vector<Error>& errors)
      : syntax_(syntax),
        tokens_(tokens),
        finder_(driver, tokens_, sound),
        rescanner_(tokens.tables(), tokens.text()),
        errors_(errors) {}

  /// Gives `accepted` if the tokens are a sentence now.
  READBACK_COLD Progress run(const Options& options) {
    const std::size_t lag = options.stop_at_first_error ? 0
                            : tokens_.has_indentation() ? kBracketReach + 1
                                                        : kRepairReach;
    for (;; ++count_) {
      const auto [progress, stop] = finder_.run(lag);
      if (progress != Progress::failed || count_ > kMostErrors) return progress;
      finder_.go_before(std::max(settled_, stop - std::min(stop, lag)));
      const std::size_t error = finder_.first_misfit(stop);
      if (count_ < kMostErrors) errors_.push_back(describe(error, {}));
      if (count_ == 0) {
        errors_.back() = describe(error, names_of_tokens(syntax_, [&](std::uint32_t kind) {
                                    return finder_.fits(error, kind);
                                  }));
      }
      if (options.stop_at_first_error || !repair(stop, kRepairReach) || !tokens_.is_orderly())
        return Progress::failed;
      repaired_.resize(tokens_.splices().size(), count_);
    }
  }

  Repairs repairs() && {
    return {tokens_.splices(), tokens_.skipped(), std::move(repaired_), omitted_token()};
  }

 private:
  static constexpr std::size_t kWorkForOne = 400'000;
  static constexpr std::size_t kWorkForAll = 20 * kWorkForOne;

  Error describe(std::size_t position, std::vector<std::string> expected) {
    return detail::describe(syntax_, tokens_.token(position), tokens_.text(), std::move(expected));
  }

  /// The parser has stopped before the token at `stop`.
  READBACK_COLD bool repair(std::size_t stop, std::size_t reach) {
    const std::size_t earliest = std::max(settled_, stop - std::min(stop, reach));
    if (reach == 0) finder_.go_before(earliest);
    Trials<Driver> trials(finder_.driver(), syntax_.token_count);
    std::vector<Configuration> configurations;
    std::size_t error = finder_.position();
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
    if (--error < stop && reach > 0) return repair(stop, 0);
    if (error < earliest) return false;

    if (count_ > 0 && count_ < kMostErrors) {
      errors_.back() = describe(error, names_of_tokens(syntax_, [&](std::uint32_t kind) {
                                  return trials.after(configurations.back(), kind) != kFailed;
                                }));
    }
    const bool is_repaired = edit(trials, std::move(configurations), error);
    work_ += trials.work();
    if (!is_repaired) errors_.back().message += "; no repair is found, so there is no tree";
    return is_repaired;
  }

  /// Tries each way to repair the error in turn, and applies the first repair that it finds.
  READBACK_COLD bool edit(Trials<Driver>& trials, std::vector<Configuration> configurations,
                          std::size_t error) {
    const auto apply = [&](const std::optional<Repair>& found, bool panics = false) {
      if (!found) return false;
      if (count_ < kMostErrors)
        tell_repair(syntax_, tokens_, *found, error, panics, errors_.back());
      settled_ = tokens_.apply(*found);
      return true;
    };
    if (count_ == kMostErrors) {
      errors_.back().message += "; more errors follow, which are not reported";
      tokens_.give_up_from(error);
      return apply(RepairSearch(syntax_, trials, tokens_, error, configurations).in_panic());
    }
    const std::size_t most_work = work_ < kWorkForAll ? kWorkForOne : kWorkForOne / 20;
    trials.allow(10 * most_work);  // to mend a token, each guess is followed far ahead
    if (const std::optional<Rescan> rescan = find_rescan(trials, configurations, error)) {
      rescanner_.commit(*rescan, tokens_);
      return apply(Repair{rescan->edit});
    }
    if (const std::optional<Edit> mended = mend(trials, configurations.back(), tokens_, error))
      return apply(Repair{*mended});
    RepairSearch search(syntax_, trials, tokens_, error, std::move(configurations));
    return apply(search.cheapest(most_work)) || apply(search.in_panic(), true);
  }

  /// A repair after which the later tokens are not those that the scanner has given.
  READBACK_COLD std::optional<Rescan> find_rescan(Trials<Driver>& trials,
                                                  const std::vector<Configuration>& configurations,
                                                  std::size_t error) {
    const std::size_t settled = tokens_[std::max(settled_, finder_.position())].begin;
    std::size_t position = error + 1 - configurations.size();
    for (const Configuration before : configurations) {
      if (auto found =
              Runaway(trials, before, tokens_, position++, rescanner_).mend(error, settled))
        return found;
    }
    if (!tokens_.has_indentation()) return std::nullopt;
    const std::size_t first =
        std::max({settled_ + 1, finder_.position() + finder_.driver().lookahead(),
                  error - std::min(error, kBracketReach)});
    const auto run = [&](std::size_t end, auto kind_at) {
      return finder_.attempt(end, kind_at).second;
    };
    return OpenBrackets(run, tokens_, rescanner_, error).close(first);
  }

  std::uint32_t omitted_token() {
    const auto& steps = finder_.driver().tables().steps;
    for (std::uint32_t index = 0; index < steps.size(); ++index) {
      if (steps[index].op == Op::insert) return steps[index].argument;
    }
    return 0;
  }

  const Syntax& syntax_;
  TokenList tokens_;
  ErrorFinder<Driver> finder_;
  Rescanner rescanner_;
  std::vector<Error>& errors_;
  std::size_t count_ = 0;    // of the errors before the one at hand
  std::size_t settled_ = 0;  // the tokens before it are edited no more
  std::size_t work_ = 0;
  std::vector<std::size_t> repaired_;  // see Repairs::errors
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_REPAIR_HPP

// Finds the repair for one error.
//
// The search is Diekmann and Tratt's CPCT+ ("Don't Panic! Better, Fewer, Syntax Errors for LR
// Parsers", 2020): all cheapest series of insertions and deletions from the error on, after which
// three tokens can be shifted. An error often shows a little after its cause, so each slip of one
// token among the last few competes too. Then all parse on side by side, and the last to fail wins.
#ifndef READBACK_RUNTIME_REPAIR_SEARCH_HPP
#define READBACK_RUNTIME_REPAIR_SEARCH_HPP

#include <algorithm>
#include <cctype>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <utility>
#include <vector>

#include "compiler.hpp"
#include "completion.hpp"
#include "token_list.hpp"

namespace readback::runtime::detail {

template <class Driver>
class RepairSearch {
 public:
  /// `configurations` are those before the tokens up to the one at `error`, which cannot be
  /// shifted.
  RepairSearch(const Syntax& syntax, Trials<Driver>& trials, TokenList& tokens, std::size_t error,
               std::vector<Configuration> configurations)
      : syntax_(syntax),
        trials_(trials),
        tokens_(tokens),
        error_(error),
        likeness_(tokens.damage(error).likeness),
        configurations_(std::move(configurations)) {}

  /// Nothing if `most_work` is not enough.
  READBACK_COLD std::optional<Repair> cheapest(std::size_t most_work) {
    trials_.allow(most_work);
    for (std::size_t back = 0; back < configurations_.size(); ++back) try_slips(back);
    std::size_t bound = std::numeric_limits<std::size_t>::max();
    for (const Candidate& slip : candidates_) bound = std::min(bound, cost_of(slip.repair));
    search(bound);
    if (candidates_.empty()) return std::nullopt;
    trials_.allow(most_work);
    return race();
  }

  /// Panic mode, after Röhrich: skips to tokens that fit somewhere on a short way to the end of a
  /// sentence, and puts in what comes before them on that way.
  READBACK_COLD std::optional<Repair> in_panic() {
    constexpr std::size_t kMostInserted = 24;
    constexpr std::size_t kMostSkipped = 50'000;
    constexpr std::size_t kMostClosers = 250'000;
    trials_.allow();
    Completion completion(syntax_, trials_, trials_.lowest_stack(configurations_.back()));
    completion.extend_to(kMostInserted);
    const std::vector<std::uint32_t>& closers = completion.tokens();
    std::vector<Configuration> way{configurations_.back()};
    while (way.size() <= std::min(closers.size(), kMostInserted)) {
      way.push_back(trials_.after(way.back(), closers[way.size() - 1]));
    }
    std::size_t skipped = 0;
    for (; kind(error_ + skipped) != kEndOfInput; ++skipped) {
      if (skipped == kMostSkipped) tokens_.give_up_from(error_ + skipped);
      for (auto closer = closers.begin(); const Configuration from : way) {
        if (goes_on(from, error_ + skipped, error_ + skipped + kShifts)) {
          return Repair{{error_, {closers.begin(), closer}, skipped}};
        }
        if (closer != closers.end()) ++closer;
      }
    }
    if (!completion.finish(kMostClosers)) return std::nullopt;
    return Repair{{error_, closers, skipped}};
  }

 private:
  static constexpr std::size_t kShifts = 3;

  /// After its edits it is in `configuration`, before the token at `position`.
  struct Candidate {
    Repair repair;
    Configuration configuration;
    std::size_t position;
  };

  enum class Act : std::uint8_t { shift, insert, remove };

  struct Node {
    Configuration configuration;
    std::size_t position;
    std::size_t shifts;  ///< since the last edit
    Act act;
    std::uint32_t token;
    std::size_t parent;
  };

  std::uint32_t kind(std::size_t position) { return tokens_[position].kind; }

  /// Whether a later token lacks its closer. It gets a repair of its own, so this one ends there.
  bool is_barrier(std::size_t position) {
    return position > error_ && tokens_.damage(position).cutoff != Cutoff::none;
  }

  /// Whether the tokens up to `end`, or up to the end of the input, can be shifted.
  bool goes_on(Configuration configuration, std::size_t position, std::size_t end) {
    for (; position < end && configuration != kFailed && !is_barrier(position); ++position) {
      configuration = trials_.after(configuration, kind(position));
      if (kind(position) == kEndOfInput) break;
    }
    return configuration != kFailed;
  }

  /// One token too many, too few, or in place of another.
  READBACK_COLD void try_slips(std::size_t back) {
    const std::size_t position = error_ - back;
    const Configuration before = configurations_[configurations_.size() - 1 - back];
    for (std::uint32_t token = 0; token < trials_.token_count(); ++token) {
      const Configuration after = token == 0 ? before : trials_.after(before, token);
      for (std::size_t deleted = token == 0 ? 1 : 0; deleted <= 1 && after != kFailed; ++deleted) {
        const std::size_t next = position + deleted;
        if ((deleted == 1 && kind(position) == kEndOfInput) ||
            !goes_on(after, next, std::max(next, error_) + kShifts)) {
          continue;
        }
        candidates_.push_back(
            {{{position, std::vector(token == 0 ? 0U : 1U, token), deleted}}, after, next});
      }
    }
  }

  /// Cost by cost. A shift costs nothing, so each node is followed by its shifts at once.
  READBACK_COLD void search(std::size_t bound) {
    nodes_.push_back({configurations_.back(), error_, 0, Act::shift, 0, 0});
    const std::size_t known = candidates_.size();
    std::size_t first = 0;
    for (std::size_t cost = 1;
         cost <= bound && first < nodes_.size() && candidates_.size() == known; ++cost) {
      for (const std::size_t last = nodes_.size(); first < last; ++first) {
        if (trials_.is_spent()) return;
        const Node node = nodes_[first];
        // An insertion after a deletion is found the other way round.
        for (std::uint32_t token = 1; node.act != Act::remove && token < trials_.token_count();
             ++token) {
          reach({trials_.after(node.configuration, token), node.position, 0, Act::insert, token,
                 first});
        }
        if (kind(node.position) == kEndOfInput) continue;
        reach({node.configuration, node.position + 1, 0, Act::remove, 0, first});
      }
    }
  }

  READBACK_COLD void reach(Node node) {
    const std::size_t edited = nodes_.size();
    while (node.configuration != kFailed &&
           seen_.is_new({pair_of(node.configuration, static_cast<std::uint32_t>(node.shifts)),
                         2 * node.position + (node.act == Act::remove ? 1 : 0)})) {
      nodes_.push_back(node);
      const std::uint32_t token = is_barrier(node.position) ? kEndOfInput : kind(node.position);
      node = {
          is_barrier(node.position) ? node.configuration : trials_.after(node.configuration, token),
          node.position + 1,
          node.shifts + 1,
          Act::shift,
          0,
          nodes_.size() - 1};
      if (node.configuration != kFailed && (node.shifts == kShifts || token == kEndOfInput)) {
        candidates_.push_back(
            {repair_up_to(edited), nodes_[edited].configuration, nodes_[edited].position});
        return;
      }
    }
  }

  READBACK_COLD Repair repair_up_to(std::size_t index) const {
    Repair repair;
    for (bool is_apart = true; index != 0; index = nodes_[index].parent) {
      const Node& node = nodes_[index];
      const bool starts_edit = std::exchange(is_apart, node.act == Act::shift);
      if (node.act == Act::shift) continue;
      if (starts_edit) repair.insert(repair.begin(), Edit{});
      Edit& edit = repair.front();
      edit.position = nodes_[node.parent].position;
      if (node.act == Act::insert) edit.inserted.insert(edit.inserted.begin(), node.token);
      if (node.act == Act::remove) ++edit.deleted;
    }
    return repair;
  }

  /// To mend a damaged token counts as one edit.
  std::size_t cost_of(const Repair& repair) const {
    std::size_t cost = 0;
    for (const Edit& edit : repair) {
      const bool mends = edit.position == error_ && edit.deleted > 0 && !edit.inserted.empty() &&
                         edit.inserted.front() == likeness_;
      cost += edit.inserted.size() + edit.deleted - (mends ? 1 : 0);
    }
    return cost;
  }

  /// In quarters, how much a literal that replaces one token has in common with its text, if that
  /// is half at least.
  READBACK_COLD std::size_t resemblance(const Edit& edit) const {
    if (edit.deleted == 0 || edit.inserted.size() != 1) return 0;
    const SymbolInfo& symbol = syntax_.symbols[edit.inserted.front()];
    if (symbol.form != Form::literal) return 0;
    std::string rest(symbol.name.substr(1, symbol.name.size() - 2));
    const auto [begin, end] = tokens_.deleted_by(edit);
    const std::size_t longest = std::max(rest.size(), end - begin);
    if (longest > 2 * rest.size()) return 0;
    std::size_t shared = 0;
    for (const char c : tokens_.text().substr(begin, end - begin)) {
      const std::size_t at = rest.find(c);
      if (at == std::string::npos) continue;
      rest.erase(at, 1);
      ++shared;
    }
    return 2 * shared < longest ? 0 : 4 * shared / longest;
  }

  /// Less is better: a cheap repair, at the error itself, like the text, that guesses little. To
  /// put in a sign is less of a guess than to delete, and that less than to make up a word. Then
  /// common tokens win.
  READBACK_COLD auto rank(const Repair& repair) const {
    std::size_t guesses = 0;
    std::size_t count = 0;
    for (const Edit& edit : repair) {
      guesses += edit.deleted;
      for (const std::uint32_t token : edit.inserted) {
        if (edit.position == error_ && token == likeness_) {
          count = std::numeric_limits<std::uint32_t>::max();
          continue;
        }
        const SymbolInfo& symbol = syntax_.symbols[token];
        if (symbol.form != Form::literal ||
            std::isalnum(static_cast<unsigned char>(symbol.name[1])) != 0)
          guesses += 2;
        count += tokens_.count(token);
      }
    }
    return std::tuple(cost_of(repair), error_ - repair.front().position,
                      ~resemblance(repair.front()), guesses, ~count);
  }

  /// Of two that come to the same configuration, the better goes on.
  READBACK_COLD Repair race() {
    std::vector<std::size_t> runners(candidates_.size());
    for (std::size_t i = 0; i < runners.size(); ++i) runners[i] = i;
    const auto is_better = [&](std::size_t one, std::size_t other) {
      return rank(candidates_[one].repair) < rank(candidates_[other].repair);
    };
    std::vector<std::size_t> left;
    for (std::size_t position = error_ + 1 - configurations_.size(); runners.size() > 1;
         ++position) {
      seen_.clear();
      left.clear();
      for (const std::size_t index : runners) {
        Candidate& runner = candidates_[index];
        const bool has_started = runner.position <= position;
        if (has_started) runner.configuration = trials_.after(runner.configuration, kind(position));
        if (runner.configuration == kFailed) continue;
        std::uint64_t& place = seen_[{runner.configuration, has_started ? 0 : runner.position}];
        if (place == 0) {
          left.push_back(index);
          place = left.size();
        } else if (is_better(index, left[place - 1])) {
          left[place - 1] = index;
        }
      }
      if (left.empty() || trials_.is_spent()) break;
      runners.swap(left);
      if (kind(position) == kEndOfInput) break;
    }
    return candidates_[*std::min_element(runners.begin(), runners.end(), is_better)].repair;
  }

  const Syntax& syntax_;
  Trials<Driver>& trials_;
  TokenList& tokens_;
  std::size_t error_;
  std::uint32_t likeness_;  // of the token there
  std::vector<Configuration> configurations_;
  std::vector<Candidate> candidates_;
  std::vector<Node> nodes_;
  Notebook seen_;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_REPAIR_SEARCH_HPP

// A directive loses an input if all its trees need an action that was ruled out. So the candidates
// are inputs that use such an action: the shortest for each place where the next token could then
// be read. Those may have other trees by chance, so the rules around the action are gone
// through, and all short sentences and random variations of the candidates are tried too.
#include "explain/losses.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <tuple>
#include <utility>

#include "cfg/first_follow.hpp"
#include "explain/causes.hpp"
#include "explain/forks.hpp"
#include "explain/sentences.hpp"
#include "explain/surroundings.hpp"
#include "explain/variations.hpp"
#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::explain {
namespace {

class LossFinder {
 public:
  /// With `before`, one input that those runs accept is enough, whatever directive loses it.
  LossFinder(Workshop& workshop, const Directives& suspects, BitSet rewritten, Runs* before)
      : workshop_(workshop),
        author_(workshop.subject.author),
        suspects_(suspects),
        rewritten_(std::move(rewritten)),
        before_(before) {
    for (const std::uint32_t index : indices(author_.levels)) all_.levels.insert(index);
    for (const std::uint32_t index : indices(author_.preferences)) all_.preferences.insert(index);
  }

  Losses run(Steps& steps) && {
    const std::map<Key, Clash> clashes = settled_clashes();
    if (clashes.empty()) return {};
    for (const auto& entry : clashes) open_.insert(std::get<0>(entry.first));
    BitSet given_up = try_forks(clashes, steps);
    // With idle recursion a run may go on for ever, and so never show that an input is lost.
    if (!cfg::idle_symbols(workshop_.subject.grammar).empty()) given_up = open_;
    try_surroundings(clashes, steps);

    Steps share(steps, 3 * limits::kLossSteps);
    const auto try_sentence = [&](const std::vector<Symbol>& input) {
      examine(input, share);
      return open_.empty();
    };
    if (!open_.empty()) propose_all_sentences(workshop_.phrases, try_sentence, share);
    try_variations(steps);

    Losses losses;
    for (auto& entry : losses_) losses.found.push_back(std::move(entry.second));
    for (const Blame suspect : given_up& open_) losses.given_up.push_back(span_of(suspect));
    return losses;
  }

 private:
  /// A preference by its index, or after those a level.
  using Blame = std::uint32_t;
  using Key = std::tuple<Blame, std::uint32_t, std::uint32_t>;

  /// An input with a tree that takes the loser of `actions` after `read` tokens.
  struct Candidate {
    std::vector<Symbol> input;
    std::size_t read;
    std::array<ProductionId, 2> actions;
  };

  text::Span span_of(Blame suspect) const {
    const std::size_t preferences = author_.preferences.size();
    return suspect < preferences ? author_.preferences[suspect].span
                                 : author_.levels[suspect - preferences].span;
  }

  /// The one `among` these that had a say, or kNone. Of two levels it is that of the token ahead.
  Blame blame(const lr::Settlement& settlement, Symbol token, const Directives& among) const {
    const BitSet preferences = settlement.preferences & among.preferences;
    if (!preferences.empty()) return *preferences.begin();
    const BitSet levels = settlement.levels & among.levels;
    if (levels.empty()) return kNone;
    const std::uint32_t ahead = author_.tokens[token].level;
    return size32(author_.preferences) + (levels.contains(ahead) ? ahead : *levels.begin());
  }

  bool is_rewritten(const lr::Contest& contest) const {
    return std::ranges::any_of(contest.rivals, [&](const lr::Action& rival) {
      return !rival.is_shift() &&
             rewritten_.contains(workshop_.subject.grammar.rule_of(rival.production));
    });
  }

  /// The second action of each is the loser.
  std::map<Key, Clash> settled_clashes() const {
    std::map<Key, Clash> clashes;
    for (const lr::Contest& contest : workshop_.parser.decisions.contests) {
      const std::vector<std::uint32_t>& winners = contest.settlement.winners;
      const BitSet tokens = next_tokens(workshop_.parser, contest);
      const Blame suspect = blame(contest.settlement, Symbol(*tokens.begin()),
                                  is_rewritten(contest) ? all_ : suspects_);
      if (winners.empty() || suspect == kNone) continue;
      for (const std::uint32_t loser : indices(contest.rivals)) {
        if (contains(winners, loser)) continue;
        const std::array actions{contest.rivals[winners.front()].production,
                                 contest.rivals[loser].production};
        Clash& clash = clashes[{suspect, actions[0], actions[1]}];
        clash.actions = actions;
        clash.states.emplace_back(contest.pattern.front());
        clash.tokens.insert_all(tokens);
      }
    }
    return clashes;
  }

  /// Returns the suspects for which the steps ran out.
  BitSet try_forks(const std::map<Key, Clash>& clashes, Steps& steps) {
    BitSet given_up;
    for (const auto& entry : clashes) {
      const Blame suspect = std::get<0>(entry.first);
      const Clash& clash = entry.second;
      if (!open_.contains(suspect)) continue;
      Steps share(steps, 4 * limits::kLossSteps);
      const auto try_fork = [&](const Fork& fork) {
        const Phrase behind = workshop_.phrases.shortest(fork.stack);
        Phrase input = behind + fork.sequels[1];
        if (input.is_spelled_out()) {
          examine(input.tokens, share);
          candidates_[suspect].push_back(
              {std::move(input.tokens), behind.tokens.size(), clash.actions});
        } else {
          given_up.insert(suspect);
        }
        return !open_.contains(suspect);
      };
      if (!share.spent()) {
        find_forks(workshop_, clash, Lookahead(workshop_.phrases, {clash.tokens}, share), try_fork,
                   share);
      }
      if (share.spent()) given_up.insert(suspect);
    }
    return given_up;
  }

  void try_surroundings(const std::map<Key, Clash>& clashes, Steps& whole) {
    Steps steps(whole, 4 * limits::kLossSteps);
    const std::size_t each = std::max(steps.left() / clashes.size(), limits::kLossSteps / 2);
    for (const auto& entry : clashes) {
      const Blame suspect = std::get<0>(entry.first);
      if (!open_.contains(suspect) || steps.spent()) continue;
      Steps share(steps, each);
      const auto try_input = [&](std::vector<Symbol> input, std::size_t read) {
        if (examined_.contains(input)) return false;
        examine(input, share);
        candidates_[suspect].push_back({std::move(input), read, entry.second.actions});
        return !open_.contains(suspect);
      };
      find_surroundings(workshop_, entry.second, try_input, share);
    }
  }

  /// The suspects take turns. The seed is fixed, so that the output repeats.
  void try_variations(Steps& whole) {
    constexpr int kVariationsInATurn = 24;
    std::mt19937 random(1);  // NOLINT(cert-msc32-c,cert-msc51-cpp)
    Steps steps(whole, 3 * limits::kLossSteps);
    while (!open_.empty() && !candidates_.empty() && steps.take(candidates_.size())) {
      for (const auto& [suspect, candidates] : candidates_) {
        if (!open_.contains(suspect)) continue;
        const auto& [input, read, actions] = candidates[random() % candidates.size()];
        Steps turn(steps, limits::kLossSteps / 2);
        const std::optional<Run> run =
            workshop_.runs.run_taking(input, read, actions[1], actions[0], turn);
        if (!run) continue;
        const Variations variations(workshop_.phrases, input, *run, read);
        for (int count = 0; count < kVariationsInATurn && turn.take(input.size()); ++count) {
          examine(variations.next(random), turn);
        }
      }
    }
  }

  void examine(const std::vector<Symbol>& input, Steps& steps) {
    if (open_.empty() || examined_.contains(input)) return;
    const std::optional<Overruled> overruled = workshop_.runs.loss(input, steps);
    if (!steps.spent()) examined_.insert(input);
    if (!overruled) return;
    const Blame suspect = blame(overruled->contest->settlement, overruled->token,
                                before_ != nullptr ? all_ : suspects_);
    if (suspect == kNone || losses_.contains(suspect)) return;
    if (before_ != nullptr && !before_->accepts(input, steps)) return;
    const std::optional<std::string> text = workshop_.samples.text(input);
    if (!text) return;
    losses_[suspect] = {*text, *overruled, span_of(suspect)};
    open_.erase(suspect);
    if (before_ != nullptr) open_.clear();
  }

  Workshop& workshop_;
  const grammar::Grammar& author_;
  const Directives& suspects_;
  BitSet rewritten_;
  Runs* before_;
  Directives all_;
  BitSet open_;  // the suspects for which a loss is still sought
  std::map<Blame, std::vector<Candidate>> candidates_;
  std::set<std::vector<Symbol>> examined_;
  std::map<Blame, Loss> losses_;
};

}  // namespace

Losses find_losses(Workshop& workshop, const Directives& suspects, Steps& steps) {
  return LossFinder(workshop, suspects, {}, nullptr).run(steps);
}

Losses find_new_loss(Workshop& workshop, Workshop& before, const Directives& added,
                     const BitSet& rewritten, Steps& steps) {
  return LossFinder(workshop, added, rewritten, &before.runs).run(steps);
}

}  // namespace readback::explain

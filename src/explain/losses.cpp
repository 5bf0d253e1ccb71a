// A directive loses an input if all its trees need an action that was ruled out. So the candidates
// are inputs that use such an action: one for each place where the next token could then be read.
#include "explain/losses.hpp"

#include <algorithm>
#include <map>
#include <tuple>
#include <utility>

#include "explain/causes.hpp"
#include "explain/forks.hpp"
#include "explain/sentences.hpp"
#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::explain {
namespace {

class LossFinder {
 public:
  LossFinder(Workshop& workshop, const Directives& suspects)
      : workshop_(workshop), author_(workshop.subject.author), suspects_(suspects) {}

  std::vector<Loss> run(Steps& steps) && {
    const std::map<Key, Clash> clashes = settled_clashes();
    if (clashes.empty()) return {};
    std::size_t remaining = clashes.size();
    for (const auto& [key, clash] : clashes) {
      const Blame suspect = std::get<0>(key);
      Steps share(steps, std::clamp(steps.left() / remaining--, limits::kLossSteps / 8,
                                    limits::kLossSteps));
      if (losses_.contains(suspect) || share.spent()) continue;
      const auto try_fork = [&](const Fork& fork) {
        const Phrase input = workshop_.phrases.shortest(fork.stack) + fork.sequels[1];
        if (input.is_spelled_out()) examine(input.tokens, share);
        return losses_.contains(suspect);
      };
      find_forks(workshop_, clash, Lookahead(workshop_.phrases, {clash.tokens}, share), try_fork,
                 share);
    }
    Steps share(steps, 4 * limits::kLossSteps);
    const auto try_sentence = [&](const std::vector<Symbol>& input) {
      examine(input, share);
      return losses_.size() == suspects_.levels.size() + suspects_.preferences.size();
    };
    propose_all_sentences(workshop_.phrases, try_sentence, share);

    std::vector<Loss> losses;
    losses.reserve(losses_.size());
    for (auto& entry : losses_) losses.push_back(std::move(entry.second));
    return losses;
  }

 private:
  /// A preference by its index, or after those a level.
  using Blame = std::uint32_t;
  using Key = std::tuple<Blame, std::uint32_t, std::uint32_t>;

  /// The suspect that had a say, or kNone. Of two levels it is the one of the token ahead.
  Blame blame(const lr::Settlement& settlement, Symbol token) const {
    const BitSet preferences = settlement.preferences & suspects_.preferences;
    if (!preferences.empty()) return *preferences.begin();
    const BitSet levels = settlement.levels & suspects_.levels;
    if (levels.empty()) return kNone;
    const std::uint32_t ahead = author_.tokens[token].level;
    return size32(author_.preferences) + (levels.contains(ahead) ? ahead : *levels.begin());
  }

  /// The second action of each is the loser.
  std::map<Key, Clash> settled_clashes() const {
    std::map<Key, Clash> clashes;
    for (const lr::Contest& contest : workshop_.parser.decisions.contests) {
      const std::vector<std::uint32_t>& winners = contest.settlement.winners;
      const BitSet tokens = next_tokens(workshop_.parser, contest);
      const Blame suspect = blame(contest.settlement, Symbol(*tokens.begin()));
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

  void examine(const std::vector<Symbol>& input, Steps& steps) {
    const std::optional<Overruled> overruled = workshop_.runs.loss(input, steps);
    if (!overruled) return;
    const Blame suspect = blame(overruled->contest->settlement, overruled->token);
    if (suspect == kNone || losses_.contains(suspect)) return;
    const std::optional<std::string> text = workshop_.samples.text(input);
    if (!text) return;
    const std::size_t preferences = author_.preferences.size();
    losses_[suspect] = {*text, *overruled,
                        suspect < preferences ? author_.preferences[suspect].span
                                              : author_.levels[suspect - preferences].span};
  }

  Workshop& workshop_;
  const grammar::Grammar& author_;
  const Directives& suspects_;
  std::map<Blame, Loss> losses_;
};

}  // namespace

std::vector<Loss> find_losses(Workshop& workshop, const Directives& suspects, Steps& steps) {
  return LossFinder(workshop, suspects).run(steps);
}

}  // namespace readback::explain

#include "lr/exact.hpp"

#include <algorithm>
#include <map>
#include <optional>
#include <utility>

#include "lr/build.hpp"
#include "lr/omission.hpp"
#include "lr/split.hpp"
#include "lr/witness.hpp"
#include "support/sorted.hpp"

namespace readback::lr {
namespace {

using Tokens = std::vector<Symbol>;

std::vector<Action> winners_of(const Contest& contest) {
  std::vector<Action> winners;
  for (const std::uint32_t index : contest.settlement.winners)
    winners.push_back(contest.rivals[index]);
  return winners;
}

Tokens followed_by(Tokens word, std::uint32_t token) {
  word.emplace_back(token);
  return word;
}

class ExactBuilder {
 public:
  ExactBuilder(const grammar::Grammar& author, const cfg::Grammar& grammar,
               const Construction& construction, const Referee& referee, const Budget& budget)
      : author_(author),
        grammar_(grammar),
        construction_(construction),
        budget_(budget),
        most_(construction.k),
        referee_(referee),
        items_(construction.machine == MachineKind::canonical ? Items::whole : Items::rests),
        cores_(grammar, items_),
        single_tokens_(grammar.token_count, 1),
        first_(grammar, single_tokens_),
        completions_(grammar),
        parser_{Method::ilalr, 1, cfg::Words(grammar.token_count, most_), {}, {}, {}} {}

  Parser run() && {
    adopt(build_machine(grammar_, items_, nullptr, budget_));
    split(directive_separations());
    if (parser_.decisions.has_conflicts()) split(conflict_separations());
    if (author_.omission) split(omission_separations(*author_.omission, parser_.decisions));
    if (parser_.decisions.has_conflicts()) look_further();

    if (!parser_.needs.empty()) {
      parser_.method = Method::lr;
    } else if (!parser_.decisions.has_conflicts() && lalr_would_do()) {
      parser_.method = Method::lalr;
    }
    // Minimal machines know nothing of lookahead that only some states have.
    if (construction_.machine == MachineKind::minimal && parser_.k == 1) {
      minimise(grammar_, construction_.determined, parser_.machine, parser_.actions);
      parser_.decisions = decisions_for(parser_.actions);
    }
    return std::move(parser_);
  }

 private:
  Decisions decisions_for(const Actions& actions) const {
    return decide(grammar_, parser_.machine, actions, parser_.words, referee_);
  }

  void adopt(Machine machine) {
    parser_.machine = std::move(machine);
    parser_.actions = read_actions(grammar_, parser_.machine,
                                   merged_contexts(grammar_, parser_.machine, first_, budget_));
    find_continuations(grammar_, parser_.machine, referee_.rules_of_interest(), parser_.actions);
    parser_.decisions = decisions_for(parser_.actions);
  }

  Influence& influence() {
    if (!influence_) influence_.emplace(grammar_, parser_.machine, cores_, completions_, budget_);
    return *influence_;
  }

  void split(const std::vector<Separation>& separations) {
    if (separations.empty()) return;
    std::optional<Split> result = split_states(grammar_, influence(), separations, budget_);
    if (!result) return;
    for (const std::uint32_t index : result->causes) {
      const Claim& intruder = separations[index].intruder;
      note_need(intruder.action, intruder.word.front(), 0);
    }
    // What belongs to the old machine makes room first.
    influence_.reset();
    parser_.actions = {};
    parser_.decisions = {};
    Machine machine = std::exchange(result, {})->applied_to(std::move(parser_.machine));
    adopt(std::move(machine));
  }

  void note_need(const Action& action, Symbol token, std::uint32_t lookahead) {
    const Need need{action.production, token, lookahead};
    if (!action.is_shift() && !contains(parser_.needs, need)) parser_.needs.push_back(need);
  }

  bool lalr_would_do() const {
    Actions united = parser_.actions;
    unite_at_handle_ends(grammar_, parser_.machine, united);
    const auto contested = [](const Decisions& decisions) {
      std::size_t count = 0;
      for (const Contest& contest : decisions.contests)
        count += contest.lookahead.size() * contest.rivals.size();
      return count;
    };
    return contested(decisions_for(united)) == contested(parser_.decisions);
  }

  /// An action that a directive lets beat another must not do so where it is not really possible.
  std::vector<Separation> directive_separations() const {
    std::vector<Separation> separations;
    for (const Contest& contest : parser_.decisions.contests) {
      for (const std::uint32_t token : contest.lookahead) {
        const Tokens word{Symbol(token)};
        for (const Action& winner : contest.rivals) {
          for (const Action& loser : contest.rivals) {
            if (winner.is_shift() || &winner == &loser) continue;
            const Settlement duel = referee_.settle(parser_.actions, {winner, loser}, word.front());
            if (contains(duel.winners, 1U)) continue;
            separations.push_back({contest.pattern, {winner, word}, {loser, word}});
          }
        }
      }
    }
    return separations;
  }

  std::vector<Separation> conflict_separations() {
    std::vector<Separation> separations;
    for (const Contest& contest : parser_.decisions.contests) {
      const std::vector<Action> rivals = winners_of(contest);
      for (const std::uint32_t token : contest.lookahead) {
        for (std::size_t i = 0; i < rivals.size(); ++i) {
          for (std::size_t j = i + 1; j < rivals.size(); ++j) {
            if (surely_conflict(contest.pattern, rivals[i], rivals[j], Symbol(token))) continue;
            const std::size_t before = separations.size();
            if (separate(contest.pattern, rivals[i], rivals[j], {Symbol(token)}, separations))
              continue;
            separations.resize(before);
          }
        }
      }
    }
    return separations;
  }

  bool is_complete(const Tokens& word) const {
    return word.size() == most_ || word.back() == kEndOfInput;
  }

  bool surely_conflict(const Pattern& pattern, const Action& one, const Action& other,
                       Symbol token) {
    influence().check_work();
    return has_witness(grammar_, influence(), pattern, one, other, token, most_);
  }

  BitSet tokens_after(const Action& action, const Tokens& word) {
    influence().check_work();
    return influence().merged(influence().ask(action, word));
  }

  /// Adds the separations that keep two actions apart on all lookahead that starts with `word`.
  /// Returns false if there is a real conflict among it.
  bool separate(const Pattern& pattern, const Action& one, const Action& other, const Tokens& word,
                std::vector<Separation>& separations) {
    if (!hold_together(grammar_, influence(), pattern, {one, word}, {other, word})) {
      separations.push_back({pattern, {one, word}, {other, word}});
      separations.push_back({pattern, {other, word}, {one, word}});
      return true;
    }
    if (is_complete(word)) return false;
    const BitSet shared = tokens_after(one, word) & tokens_after(other, word);
    return std::all_of(shared.begin(), shared.end(), [&](std::uint32_t token) {
      return separate(pattern, one, other, followed_by(word, token), separations);
    });
  }

  /// Gives each rival the longer words on which it is alone. Returns the length of the longest, or
  /// 0 if some word stays contested.
  std::uint32_t share_out(const std::vector<Action>& rivals,
                          const std::vector<std::uint32_t>& present, const Tokens& word,
                          std::vector<std::vector<Tokens>>& shares) {
    if (present.size() == 1) {
      shares[present.front()].push_back(word);
      return size32(word);
    }
    if (is_complete(word)) return 0;
    std::map<std::uint32_t, std::vector<std::uint32_t>> by_token;
    BitSet after_omission;  // what follows these is not known
    for (const std::uint32_t rival : present) {
      BitSet tokens = tokens_after(rivals[rival], word);
      if (author_.omission && tokens.contains(author_.omission->token)) {
        tokens.insert_all(after_omission = author_.omission->before);
      }
      for (const std::uint32_t token : tokens) by_token[token].push_back(rival);
    }
    std::uint32_t longest = 0;
    for (const auto& [token, remaining] : by_token) {
      if (remaining.size() > 1 && after_omission.contains(token)) return 0;
      const std::uint32_t length = share_out(rivals, remaining, followed_by(word, token), shares);
      if (length == 0) return 0;
      longest = std::max(longest, length);
    }
    return longest;
  }

  /// Replaces `token` in the situation's choices by longer words, if those settle it.
  bool look_past(Symbol token, const std::vector<Action>& rivals, Situation& situation) {
    const auto& omission = author_.omission;
    if (omission && (token == omission->token || omission->before.contains(token))) return false;
    for (std::size_t i = 1; i < rivals.size(); ++i) {
      if (surely_conflict(situation.pattern, rivals[i - 1], rivals[i], token)) return false;
    }
    std::vector<std::uint32_t> all;
    for (const std::uint32_t rival : indices(rivals)) all.push_back(rival);
    std::vector<std::vector<Tokens>> shares(rivals.size());
    const std::uint32_t length = share_out(rivals, all, {token}, shares);
    if (length == 0) return false;

    SetPool& sets = parser_.decisions.sets;
    for (Choice& choice : situation.choices)
      choice.lookahead = sets.intern(sets[choice.lookahead] - BitSet{token});
    for (const std::uint32_t rival : all) {
      BitSet words;
      for (const Tokens& tokens : shares[rival]) {
        cfg::Word word = parser_.words.empty();
        for (const Symbol next : tokens) word = parser_.words.extend(word, next);
        words.insert(word);
      }
      situation.choices.push_back(choice_of(rivals[rival], sets.intern(std::move(words))));
      note_need(rivals[rival], token, length);
    }
    parser_.k = std::max(parser_.k, length);
    return true;
  }

  void look_further() {
    Decisions& decisions = parser_.decisions;
    for (Contest& contest : decisions.contests) {
      if (!contest.settlement.is_conflict()) continue;
      Situation& situation =
          *std::ranges::lower_bound(decisions.situations, contest.pattern, {}, &Situation::pattern);
      for (const std::uint32_t token : BitSet(contest.lookahead)) {
        if (look_past(Symbol(token), winners_of(contest), situation))
          contest.lookahead.erase(token);
      }
    }
    std::erase_if(decisions.contests,
                  [](const Contest& contest) { return contest.lookahead.empty(); });
  }

  const grammar::Grammar& author_;
  const cfg::Grammar& grammar_;
  const Construction& construction_;
  const Budget& budget_;
  std::uint32_t most_;
  const Referee& referee_;
  Items items_;
  Cores cores_;
  cfg::Words single_tokens_;
  cfg::FirstSets first_;
  cfg::Completions completions_;
  Parser parser_;
  std::optional<Influence> influence_;
};

}  // namespace

Parser exact_parser(const grammar::Grammar& author, const cfg::Grammar& grammar,
                    const Construction& construction, const Referee& referee,
                    const Budget& budget) {
  return ExactBuilder(author, grammar, construction, referee, budget).run();
}

}  // namespace readback::lr

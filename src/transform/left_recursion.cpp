// Paull's algorithm, on one cycle of left corners at a time. Each member's right part is unfolded
// until every alternative either starts with a member or cannot. Then earlier members are put in
// where they come first, and `A = A a | b` becomes `A = b { a }`.
//
// A nullable N that hides a member is split into `N_nonempty` and nothing. A nullable member can
// stay as it is unless it hides a member itself; then all members are split, and the cycle that is
// solved is that of their non-empty halves.
#include "transform/left_recursion.hpp"

#include <algorithm>
#include <map>
#include <set>
#include <utility>

#include "support/sorted.hpp"

namespace readback::transform {
namespace {

class RecursionRemover {
 public:
  explicit RecursionRemover(Rules& rules)
      : rules_(rules), nullable_(rules.nullable()), nonempty_(rules.nonempty()) {}

  void run() && {
    Graph corners(rules_.size());
    for (const Letter rule : indices(corners)) {
      for (const Letter corner : corners_of({rules_[rule].right})) corners[rule].push_back(corner);
    }
    const std::vector<bool> cyclic = on_cycle(corners);
    for (std::vector<Letter>& cycle : components(corners)) {
      if (!cyclic[cycle.front()]) continue;
      std::ranges::sort(cycle);
      text::blame(rules_.span_of(cycle.front()), [&] { remove(cycle); });
    }
    // Made from right parts that are free of left recursion by now, these are so too.
    while (!undefined_.empty()) {
      const Letter rule = undefined_.extract(undefined_.begin()).value();
      text::blame(rules_.span_of(rule), [&] {
        rules_.define(halves_.at(rule), rules_.choice_of(unfold({rules_[rule].right}, {{}, true})));
      });
    }
  }

 private:
  using Alternatives = std::vector<Items>;

  /// What to bring to light in a right part.
  struct Aim {
    BitSet members;       ///< are to stand first in each alternative that can start with them
    bool drops_empty;     ///< the empty word is to be left out
    bool opaque = false;  ///< members count as tokens, nullable or not
  };

  bool is_nullable(const Expression& item, const Aim& aim) const {
    return can_be_empty(item, [&](Letter letter) {
      return nullable_[letter] && !(aim.opaque && aim.members.contains(letter));
    });
  }

  BitSet corners_of(const Items& items) const {
    BitSet corners;
    add_corners(
        items, [&](Letter letter) -> bool { return nullable_[letter]; }, corners);
    return corners;
  }

  Letter add_rule(Letter origin, std::string_view suffix, bool nullable) {
    nullable_.push_back(nullable);
    nonempty_.push_back(true);
    return rules_.add(origin, suffix);
  }

  /// The rule for the non-empty words of a nullable one.
  Letter half_of(Letter rule) {
    const auto [entry, is_new] = halves_.try_emplace(rule);
    if (is_new) {
      entry->second = add_rule(rule, "nonempty", false);
      undefined_.insert(rule);
    }
    return entry->second;
  }

  /// Alternatives for the same words, as `aim` wants them.
  Alternatives unfold(const Items& given, const Aim& aim) {
    Alternatives result;
    const auto nullable = [&](const Expression& item) { return is_nullable(item, aim); };
    for (Items items = items_of(regular::sequence(given));; items = from(items, 1)) {
      rules_.spend(items);
      const bool must_shrink = aim.drops_empty && std::ranges::all_of(items, nullable);
      if (!must_shrink && !corners_of(items).intersects(aim.members)) {
        result.push_back(std::move(items));
        break;
      }
      if (items.empty()) break;
      for (Items& start : nonempty_starts(items.front(), {aim.members, true, aim.opaque})) {
        rules_.spend(result.emplace_back(joined(std::move(start), from(items, 1))));
      }
      if (!nullable(items.front())) break;
    }
    return result;
  }

  Alternatives nonempty_starts(const Expression& item, const Aim& aim) {
    if (item.is_leaf()) {
      if (!is_nullable(item, aim)) return {{item}};
      if (!nonempty_[item.letter()]) return {};
      return {{mention(half_of(item.letter()))}};
    }
    Alternatives starts;
    for (const Expression& part : item.parts) append(starts, unfold({part}, aim));
    if (item.kind == Expression::Kind::repeat) {
      for (Items& start : starts) start.emplace_back(item).least = 0;
    }
    return starts;
  }

  static Letter head_of(const Items& items) {
    return !items.empty() && items.front().is_leaf() ? items.front().letter() : kNone;
  }

  void remove(const std::vector<Letter>& cycle) {
    Aim aim{{}, false, true};
    for (const Letter member : cycle) aim.members.insert(member);
    std::map<Letter, Alternatives> system;
    bool hides = false;
    for (const Letter member : cycle) {
      system[member] = unfold({rules_[member].right}, aim);
      hides = hides || std::ranges::any_of(system[member], [&](const Items& items) {
                const Letter head = head_of(items);
                return aim.members.contains(head) && nullable_[head] &&
                       corners_of(from(items, 1)).intersects(aim.members);
              });
    }
    if (hides) system = without_empty_words(cycle, aim.members);
    solve(std::move(system));
  }

  std::map<Letter, Alternatives> without_empty_words(const std::vector<Letter>& cycle,
                                                     const BitSet& members) {
    std::map<Letter, Alternatives> system;
    for (const Letter member : cycle) {
      if (!nonempty_[member]) {
        rules_.define(member, {});
        continue;
      }
      const Letter solid = nullable_[member] ? half_of(member) : member;
      system[solid] = unfold({rules_[member].right}, {members, true});
      rules_.define(solid, rules_.choice_of(system[solid]));
      if (solid != member) rules_.define(member, rules_.choice_of({{mention(solid)}, {}}));
    }
    for (const Letter member : cycle) undefined_.erase(member);
    return system;
  }

  void solve(std::map<Letter, Alternatives> system) {
    for (auto member = system.begin(); member != system.end(); ++member) {
      const Letter rule = member->first;
      Alternatives& alternatives = member->second;
      bool changed = false;
      for (auto earlier = system.begin(); earlier != member; ++earlier) {
        changed = put_in(earlier->first, earlier->second, alternatives) || changed;
      }
      Alternatives tails;
      Alternatives starts;
      for (Items& items : alternatives) {
        if (head_of(items) == rule) {
          append(tails, unfold(from(items, 1), {{}, true}));
          changed = true;
        } else {
          starts.push_back(std::move(items));
        }
      }
      const Items loop = tails.empty() ? Items() : Items{loop_of(rule, std::move(tails))};
      alternatives = rules_.is_bnf() ? starts : gathered(starts, system);
      for (Items& items : alternatives) rules_.spend(items = joined(std::move(items), loop));
      if (!changed) continue;
      rules_.define(rule, rules_.is_bnf() ? rules_.choice_of(alternatives)
                                          : regular::sequence(
                                                joined(items_of(rules_.choice_of(starts)), loop)));
    }
  }

  /// Replaces `rule` where it comes first, and returns whether it did anywhere.
  bool put_in(Letter rule, const Alternatives& replacement, Alternatives& alternatives) {
    if (std::ranges::count(alternatives, rule, head_of) == 0) return false;
    Alternatives result;
    for (Items& items : alternatives) {
      if (head_of(items) != rule) {
        result.push_back(std::move(items));
        continue;
      }
      for (const Items& start : replacement) {
        rules_.spend(result.emplace_back(joined(start, from(items, 1))));
      }
    }
    alternatives = std::move(result);
    return true;
  }

  /// One alternative for each member that comes first and one for all else, so that putting them
  /// in elsewhere copies little.
  Alternatives gathered(const Alternatives& alternatives,
                        const std::map<Letter, Alternatives>& system) const {
    std::map<Letter, Alternatives> rests;
    for (const Items& items : alternatives) {
      const bool is_member = system.contains(head_of(items));
      rests[is_member ? head_of(items) : kNone].push_back(from(items, is_member ? 1 : 0));
    }
    Alternatives result;
    result.reserve(rests.size());
    for (auto& [head, group] : rests) {
      result.push_back(joined(head == kNone ? Items() : Items{mention(head)},
                              items_of(rules_.choice_of(std::move(group)))));
    }
    return result;
  }

  /// Any number of `tails`.
  Expression loop_of(Letter rule, Alternatives tails) {
    if (!rules_.is_bnf()) {
      return regular::repeat(rules_.choice_of(std::move(tails)), 0, regular::kUnbounded);
    }
    const Letter tail = add_rule(rule, "tail", true);
    for (Items& items : tails) items.push_back(mention(tail));
    tails.emplace_back();
    rules_.define(tail, rules_.choice_of(std::move(tails)));
    return mention(tail);
  }

  Rules& rules_;
  std::vector<bool> nullable_;
  std::vector<bool> nonempty_;  // has a word other than the empty one
  std::map<Letter, Letter> halves_;
  std::set<Letter> undefined_;  // the rules whose halves have no right part yet
};

}  // namespace

void remove_left_recursion(Rules& rules) { RecursionRemover(rules).run(); }

}  // namespace readback::transform

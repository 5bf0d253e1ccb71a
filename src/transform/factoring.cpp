// Alternatives with the same first item become their longest common prefix and a choice of their
// rests. EBNF can hide such alternatives: in groups, and as in `{ "," a } [ "," ]` between taking
// a part and going past it. Those parts are unfolded first, where symbols do clash.
#include "transform/factoring.hpp"

#include <algorithm>
#include <map>
#include <utility>

#include "support/sorted.hpp"

namespace readback::transform {
namespace {

class Factorer {
 public:
  explicit Factorer(Rules& rules) : rules_(rules), nullable_(rules.nullable()) {}

  void run() && {
    for (rule_ = 0; rule_ < rules_.size(); ++rule_) {
      if (!rules_[rule_].is_rule || rules_[rule_].is_in_token) continue;
      changed_ = false;
      text::blame(rules_.span_of(rule_), [&] {
        Expression right = factor(alternatives_of(rules_[rule_].right), 0);
        if (changed_) rules_.define(rule_, std::move(right));
      });
    }
  }

 private:
  using Alternatives = std::vector<Items>;
  using Kind = Expression::Kind;

  /// The symbols that are written first.
  static BitSet leaders(std::span<const Expression> items) {
    BitSet found;
    add_corners(
        items, [](Letter) { return false; }, found);
    return found;
  }

  bool is_nullable(const Expression& expression) const {
    return can_be_empty(expression, [&](Letter letter) -> bool { return nullable_[letter]; });
  }

  /// The rule is factored in its turn.
  Letter add_rule(const Expression& same_words) {
    nullable_.push_back(is_nullable(same_words));
    return rules_.add(rule_, "rest");
  }

  Expression factor(Alternatives alternatives, std::size_t depth) {
    enforce_limit(depth, limits::kNesting, "levels of nesting");
    while (unfold_clashing(alternatives)) changed_ = true;
    Alternatives result;
    for (Alternatives& group : by_first_item(std::move(alternatives))) {
      if (group.size() == 1) {
        result.push_back(factor_within(group.front(), depth));
        continue;
      }
      changed_ = true;
      const Items prefix = take_common_prefix(group);
      result.push_back(factor_within(prefix, depth));
      if (std::ranges::all_of(group, [](const Items& rest) { return rest.empty(); })) continue;
      if (rules_.is_bnf()) {
        Expression rests = rules_.choice_of(std::move(group));
        result.back().push_back(mention(add_rule(rests)));
        rules_.define(rules_.size() - 1, std::move(rests));
      } else {
        append(result.back(), items_of(factor(std::move(group), depth + 1)));
      }
    }
    return rules_.choice_of(std::move(result));
  }

  /// In the order in which they come up.
  static std::vector<Alternatives> by_first_item(Alternatives alternatives) {
    std::vector<Alternatives> groups;
    std::map<Letter, std::vector<std::size_t>> candidates;
    for (Items& items : alternatives) {
      const bool is_plain = !items.empty() && items.front().is_leaf();
      std::vector<std::size_t>& known = candidates[is_plain ? items.front().letter() : kNone];
      const auto found = std::ranges::find_if(
          known, [&](std::size_t index) { return start_alike(groups[index].front(), items); });
      const std::size_t index = found == known.end() ? groups.size() : *found;
      if (index == groups.size()) {
        known.push_back(index);
        groups.emplace_back();
      }
      groups[index].push_back(std::move(items));
    }
    return groups;
  }

  static bool start_alike(const Items& one, const Items& other) {
    if (one.empty() || other.empty()) return one.empty() && other.empty();
    return same(one.front(), other.front());
  }

  Items take_common_prefix(Alternatives& group) {
    Items prefix = group.front();
    for (const Items& items : group) {
      prefix.erase(std::ranges::mismatch(prefix, items, same).in1, prefix.end());
    }
    for (Items& items : group) rules_.spend(items = from(items, prefix.size()));
    return prefix;
  }

  /// Unfolds one group, option or `+` that stands first, and with which an alternative can start as
  /// one does that is written otherwise. Returns whether there was one.
  bool unfold_clashing(Alternatives& alternatives) {
    for (auto items = alternatives.begin(); items != alternatives.end(); ++items) {
      if (items->empty() || !can_unfold(items->front())) continue;
      const BitSet first = leaders(*items);
      if (std::ranges::none_of(alternatives, [&](const Items& other) {
            return !start_alike(*items, other) && first.intersects(leaders(other));
          })) {
        continue;
      }
      const Alternatives unfolded = unfold_first(*items);
      alternatives.insert(alternatives.erase(items), unfolded.begin(), unfolded.end());
      return true;
    }
    return false;
  }

  static bool can_unfold(const Expression& item) {
    return item.kind == Kind::repeat ? item.least > 0 : !item.is_leaf();
  }

  Alternatives unfold_first(const Items& items) {
    const Expression& first = items.front();
    Alternatives ways = alternatives_of(first.kind == Kind::choice ? first : first.parts[0]);
    Items rest = from(items, 1);
    if (first.kind == Kind::option) ways.emplace_back();
    if (first.kind == Kind::repeat) rest.insert(rest.begin(), first)->least = 0;
    for (Items& way : ways) rules_.spend(way = joined(std::move(way), rest));
    return ways;
  }

  /// Factors inside each item, and between an item that may be passed over and what follows it.
  Items factor_within(const Items& items, std::size_t depth) {
    Items result;
    for (std::size_t i = 0; i < items.size(); ++i) {
      const Expression& item = items[i];
      const bool is_loop = item.kind == Kind::repeat && !is_nullable(item.parts[0]);
      const bool is_optional = can_unfold(item) && regular::is_nullable(item);
      if ((is_loop || is_optional) &&
          leaders({&item, 1}).intersects(leaders(std::span(items).subspan(i + 1)))) {
        changed_ = true;
        if (is_loop && item.least == 1)
          append(result, factor_within(items_of(item.parts[0]), depth + 1));
        return joined(std::move(result),
                      items_of(is_loop ? loop_as_rule(item.parts[0], from(items, i + 1))
                                       : factor(unfold_first(from(items, i)), depth + 1)));
      }
      if (item.kind == Kind::choice) {
        append(result, items_of(factor(alternatives_of(item), depth + 1)));
        continue;
      }
      for (Expression& body : result.emplace_back(item).parts) {
        body = factor(alternatives_of(body), depth + 1);
      }
    }
    return result;
  }

  /// `{ body } rest` is R, with `R = body R | rest`.
  Expression loop_as_rule(const Expression& body, const Items& rest) {
    const Letter rule = add_rule(regular::sequence(rest));
    const Items again = joined(items_of(body), {mention(rule)});
    rules_.spend(joined(again, rest));
    rules_.define(rule, rules_.choice_of({again, rest}));
    return mention(rule);
  }

  Rules& rules_;
  std::vector<bool> nullable_;
  Letter rule_ = 0;
  bool changed_ = false;
};

}  // namespace

void factor_prefixes(Rules& rules) { Factorer(rules).run(); }

}  // namespace readback::transform

#include "explain/price.hpp"

#include <vector>

#include "explain/losses.hpp"
#include "explain/lost_rules.hpp"
#include "explain/wording.hpp"

namespace readback::explain {

Price find_price(const Change& change, Workshop& before, const BitSet& lost_before, Workshop& after,
                 Steps& steps) {
  const grammar::Grammar& author = before.subject.author;
  Price price{{}, find_lost_rules(after.subject.grammar, after.parser) - lost_before};
  if (price.lost_rules.contains(author.start)) return price;

  Directives added;
  for (const std::uint32_t i : indices(change.levels))
    added.levels.insert(size32(author.levels) + i);
  for (const std::uint32_t i : indices(change.preferences))
    added.preferences.insert(size32(author.preferences) + i);
  BitSet rewritten;
  for (const auto& entry : change.rules) rewritten.insert(entry.first);
  Steps share(steps, limits::kAllLossSteps / 2);
  const Losses losses = find_new_loss(after, before, added, rewritten, share);
  price.search_gave_up = !losses.given_up.empty();
  if (!losses.found.empty()) price.lost_input = losses.found.front().input;
  return price;
}

std::string caveat(const grammar::Grammar& author, const std::optional<Price>& price,
                   bool takes_sides) {
  if (!price) return " (not tried, as the grammar is large, so it may lose input)";
  std::vector<std::string> losses;
  if (price->lost_input) losses.push_back("input such as " + shown(*price->lost_input));
  if (!price->lost_rules.empty())
    losses.push_back(never_built(author, price->lost_rules, ", which"));
  std::string out;
  for (const std::string& loss : losses) {
    out.append(out.empty() ? ", if you can do without " : ", and without ").append(loss);
  }
  if (price->search_gave_up || (takes_sides && !price->lost_input)) {
    out += " (the search for input that it loses gave up)";
  }
  return out;
}

}  // namespace readback::explain

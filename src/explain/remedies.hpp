// Remedies for conflicts. Each is tried: the changed grammar gets a parser of its own.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <tuple>
#include <vector>

#include "explain/causes.hpp"
#include "explain/price.hpp"
#include "explain/proposals.hpp"
#include "explain/rulings.hpp"

namespace readback::explain {

struct Remedy {
  Proposal proposal;
  std::optional<Price> price;  ///< none if the grammar is too large to try it

  int rank() const { return price ? price->rank() : 0; }
};

struct Advice {
  /// The first is the best: it loses no input, if any such is found. Any others decide between two
  /// rules, each for another one. Directives come first only for an ambiguity.
  std::vector<Remedy> remedies;
  bool spares_precedence = false;  ///< a directive is left out because it would override that
};

class Remedies {
 public:
  Remedies(Workshop& workshop, const lr::Construction& construction,
           const std::vector<Cause>& causes, const BitSet& ambiguous_rules);

  Advice find(const Cause& cause, bool is_ambiguity, Steps& steps) const;

 private:
  /// A conflict in terms that outlast a change: whether a shift takes part, two rules and a token.
  using Symptom = std::tuple<bool, std::uint32_t, std::uint32_t, std::uint32_t>;

  struct Trial {
    std::optional<Price> price;  ///< if it cures
    BitSet ending_rules;         ///< of the conflicts that stay or are new
    bool overrides_precedence = false;
  };

  static std::set<Symptom> symptoms_of(const Cause& cause);
  Advice by_directive(const Cause& cause, Steps& steps) const;
  std::optional<Remedy> by_inlining(const Cause& cause, Steps& steps) const;
  std::optional<Remedy> by_inlining(const Cause& cause, BitSet users, Steps& steps) const;
  bool can_try(const Steps& steps) const { return steps.left() >= trial_cost_; }
  Trial attempt(const Cause& cause, const Change& change, Steps& steps) const;

  Workshop& workshop_;
  const lr::Construction& construction_;
  const BitSet& ambiguous_rules_;
  std::set<Symptom> symptoms_;
  std::size_t trial_cost_;
  Rulings rulings_;
  mutable std::optional<BitSet> lost_rules_;  // before any change; found when first needed
};

}  // namespace readback::explain

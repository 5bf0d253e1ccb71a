// Remedies for conflicts. Each is tried: the changed grammar gets a parser of its own.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <tuple>
#include <vector>

#include "explain/causes.hpp"
#include "explain/proposals.hpp"

namespace readback::explain {

struct Remedy {
  Proposal proposal;
  bool was_tried = true;  ///< a large grammar may leave no steps for that
  std::optional<std::string> lost_input = {};
};

class Remedies {
 public:
  Remedies(const Workshop& workshop, const lr::Construction& construction,
           const std::vector<Cause>& causes, const BitSet& ambiguous_rules);

  /// One that loses no input, if any such is found. Directives come first only for an ambiguity.
  std::optional<Remedy> find(const Cause& cause, bool is_ambiguity, Steps& steps) const;

 private:
  /// A conflict in terms that outlast a change: whether a shift takes part, two rules and a token.
  using Symptom = std::tuple<bool, std::uint32_t, std::uint32_t, std::uint32_t>;

  struct Trial {
    bool cures = false;
    BitSet ending_rules;  ///< of the conflicts that stay or are new
    std::optional<std::string> lost_input;
  };

  static std::set<Symptom> symptoms_of(const Cause& cause);
  std::optional<Remedy> by_directive(const Cause& cause, Steps& steps) const;
  std::optional<Remedy> by_inlining(const Cause& cause, Steps& steps) const;
  std::optional<Remedy> by_inlining(const Cause& cause, BitSet users, Steps& steps) const;
  bool can_try(const Steps& steps) const { return steps.left() >= trial_cost_; }
  Trial attempt(const Cause& cause, const Change& change, Steps& steps) const;

  const Workshop& workshop_;
  const lr::Construction& construction_;
  const BitSet& ambiguous_rules_;
  std::set<Symptom> symptoms_;
  std::size_t trial_cost_;
  bool directives_count_;
};

}  // namespace readback::explain

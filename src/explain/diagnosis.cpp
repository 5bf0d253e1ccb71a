#include "explain/diagnosis.hpp"

#include <algorithm>
#include <set>
#include <utility>

#include "explain/sentences.hpp"
#include "explain/trees.hpp"
#include "explain/unify.hpp"
#include "support/limits.hpp"

namespace readback::explain {
namespace {

/// Records the input as the cause's example if it has two trees that part there, and has a text.
bool confirm(Workshop& workshop, const Cause& cause, const std::vector<Symbol>& input,
             Diagnosis& diagnosis, Steps& steps) {
  Steps share(steps, limits::kConflictSteps / 16);
  std::optional<TwoRuns> found = workshop.runs.two_runs(
      input, [&](const Parting& parting) { return cause.member_at(parting) != nullptr; }, share);
  if (!found) return false;
  const Cause::Member* const member = cause.member_at(found->parting);
  if (found->parting.actions != member->clash.actions) std::swap(found->runs[0], found->runs[1]);
  auto trees = difference(workshop.subject, input, found->runs);
  std::optional<std::string> text = workshop.samples.text(input);
  if (!trees || !text) return false;
  diagnosis = {member, Ambiguity{std::move(*text), std::move(*trees)}, {}};
  return true;
}

void seek_ambiguity(Workshop& workshop, const Cause& cause, Diagnosis& diagnosis, Steps& steps) {
  std::set<std::vector<Symbol>> seen;
  for (const Cause::Member& member : cause.members) {
    Steps share(steps, &member == &cause.members.back() ? steps.left() : steps.left() / 2);
    if (diagnosis.ambiguity || share.spent()) return;
    const auto judge = [&](const std::vector<Symbol>& input) {
      return seen.insert(input).second && confirm(workshop, cause, input, diagnosis, share);
    };
    propose_ambiguities(workshop, member.clash, judge, share);
  }
}

void measure(Workshop& workshop, const Cause& cause, Diagnosis& diagnosis, Steps& steps) {
  bool is_all = true;
  for (const Cause::Member& member : cause.members) {
    Likeness likeness = measure_likeness(workshop, member.clash, steps);
    is_all = is_all && likeness.is_all;
    if (likeness.is_beyond_reach || likeness.forks.size() > diagnosis.likeness.forks.size()) {
      diagnosis = {&member, {}, std::move(likeness)};
    }
    if (!is_all) break;
  }
  diagnosis.likeness.is_all = is_all;
}

Diagnosis diagnose_cause(Workshop& workshop, const Cause& cause, Steps& steps) {
  Diagnosis diagnosis{cause.members.data(), {}, {}};
  Steps half(steps, steps.left() / 2);
  seek_ambiguity(workshop, cause, diagnosis, half);
  if (diagnosis.ambiguity) return diagnosis;
  measure(workshop, cause, diagnosis, steps);
  if (!diagnosis.likeness.is_beyond_reach) return diagnosis;

  // Inputs that stay alike for so long may be one and the same.
  const Fork fork = diagnosis.likeness.forks.back();
  for (const Phrase& sequel : fork.sequels) {
    const Phrase input = workshop.phrases.shortest(fork.stack) + sequel;
    if (input.is_spelled_out() && confirm(workshop, cause, input.tokens, diagnosis, steps)) break;
  }
  return diagnosis;
}

}  // namespace

std::vector<Diagnosis> diagnose(Workshop& workshop, const std::vector<Cause>& causes,
                                Steps& steps) {
  std::vector<Diagnosis> diagnoses;
  diagnoses.reserve(causes.size());
  // In a large grammar each step of a derivation has more ways to go.
  constexpr std::size_t kStepsPerProduction = 100;
  const std::size_t most = std::max(
      limits::kConflictSteps, kStepsPerProduction * workshop.subject.grammar.productions.size());
  for (const Cause& cause : causes) {
    // Most causes need few steps, so each may take more than its even part.
    const std::size_t even = steps.left() / (causes.size() - diagnoses.size());
    Steps share(steps, std::min(2 * even, most));
    diagnoses.push_back(diagnose_cause(workshop, cause, share));
  }

  const auto is_ambiguous = [](const Diagnosis& each) { return each.ambiguity.has_value(); };
  const auto is_clear = [](const Diagnosis& each) { return each.likeness.is_all; };
  if (std::ranges::any_of(diagnoses, is_ambiguous) || std::ranges::all_of(diagnoses, is_clear)) {
    return diagnoses;
  }
  Steps share(steps, 2 * limits::kConflictSteps);
  const auto judge = [&](const std::vector<Symbol>& input) {
    for (const std::size_t i : indices(causes)) {
      if (!is_clear(diagnoses[i]) && confirm(workshop, causes[i], input, diagnoses[i], share)) {
        return true;
      }
    }
    return false;
  };
  propose_all_sentences(workshop.phrases, judge, share);
  return diagnoses;
}

}  // namespace readback::explain

#include "explain/right_parts.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "regular/ambiguity.hpp"
#include "regular/normal_form.hpp"

namespace readback::explain {
namespace {

/// Points at where the two readings part.
std::vector<Note> readings(const grammar::Grammar& grammar, const grammar::Rule& rule,
                           const regular::Witness& witness) {
  const auto [one, other] = std::ranges::mismatch(witness.one, witness.other);
  if (one != witness.one.end()) {
    const auto occurrences = rule.occurrences();
    const std::string symbol =
        fmt::format("{}, symbol {} of these,", grammar.spelling(occurrences[*one].symbol),
                    one - witness.one.begin() + 1);
    return {text::note(occurrences[*one].span, symbol + " can be this one"),
            text::note(occurrences[*other].span, "or this one")};
  }
  if (rule.diagram) return {text::note("two different chains of ε-moves can be taken")};
  if (const auto* violation = regular::epsilon_normal_form_violation(rule.expression)) {
    return {text::note(violation->span, "this part can match nothing in more than one way")};
  }
  return {text::note("nested repetitions can share out the same symbols in more than one way")};
}

}  // namespace

BitSet check_right_parts(const Subject& subject, text::Diagnostics& diagnostics) {
  const grammar::Grammar& grammar = subject.author;
  BitSet ambiguous;
  for (const Symbol symbol : grammar.rule_symbols()) {
    const grammar::Rule& rule = grammar.rule(symbol);
    if (cfg::is_flat(rule, subject.right_parts)) continue;
    const auto witness = text::blame(rule.span, [&] {
      return regular::shortest_ambiguity(rule.diagram ? regular::without_epsilon(rule.automaton())
                                                      : rule.automaton());
    });
    if (!witness) continue;
    ambiguous.insert(symbol);
    const std::vector<Symbol> word(witness->word.begin(), witness->word.end());
    diagnostics.push_back(
        text::error(rule.span, "ambiguous-right-part",
                    fmt::format("the right part of {} is ambiguous: it matches {} in two ways",
                                rule.name, word.empty() ? "nothing" : grammar.spelling(word)),
                    readings(grammar, rule, *witness)));
    diagnostics.back().finding.emplace();
  }
  return ambiguous;
}

}  // namespace readback::explain

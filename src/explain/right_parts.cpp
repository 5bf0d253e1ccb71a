#include "explain/right_parts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "explain/change.hpp"
#include "explain/phrases.hpp"
#include "explain/wording.hpp"
#include "regular/ambiguity.hpp"
#include "regular/normal_form.hpp"

namespace readback::explain {
namespace {

/// Checks a witness by counting its paths, up to two, in the automaton that mirrors the rule.
bool has_two_readings(const grammar::Rule& rule, const std::vector<Symbol>& word) {
  const regular::Automaton automaton = text::blame(rule.span, [&] {
    return rule.diagram ? rule.automaton() : regular::epsilon_nfa(rule.expression);
  });
  const Graph leaving = automaton.moves_by_state();
  std::vector<regular::State> arrivals{0};  // one for each path
  HashMap<regular::State, int> ways;
  for (std::size_t at = 0; at <= word.size(); ++at) {
    std::vector<regular::State> further;
    ways.clear();
    while (!arrivals.empty()) {
      const regular::State state = arrivals.back();
      arrivals.pop_back();
      if (++ways[state] > 2) continue;
      for (const std::uint32_t index : leaving[state]) {
        const regular::Move& move = automaton.moves[index];
        if (move.is_epsilon()) {
          arrivals.push_back(move.to);
        } else if (at < word.size() && automaton.letters[move.position].contains(word[at])) {
          further.push_back(move.to);
        }
      }
    }
    arrivals = std::move(further);
  }
  int total = 0;
  for (const regular::State state : automaton.finals) total += ways[state];
  return total >= 2;
}

class RightPartReporter {
 public:
  explicit RightPartReporter(const Subject& subject)
      : author_(subject.author),
        samples_(subject.author, subject.scanner),
        phrases_(subject.grammar, samples_) {}

  Diagnostic report(Symbol symbol, const regular::Witness& witness) const {
    const grammar::Rule& rule = author_.rule(symbol);
    const std::vector<Symbol> word(witness.word.begin(), witness.word.end());
    std::vector<Note> notes = places_of(rule, witness);
    Finding finding;
    if (has_two_readings(rule, word)) finding.example = example(symbol, word);
    if (finding.example) {
      finding.ambiguous = true;
      notes.push_back(text::note(fmt::format("So {} has two trees.", shown(*finding.example))));
    }
    finding.remedy = Change{{}, {}, {}, {symbol}}.lines(author_);
    notes.push_back(
        remedy_note("If the rule's children need no structure, allow it", finding.remedy));
    Diagnostic diagnostic =
        text::error(rule.span, "ambiguous-right-part",
                    fmt::format("the right part of {} is ambiguous: it matches {} in two ways",
                                rule.name, word.empty() ? "nothing" : author_.spelling(word)),
                    notes);
    diagnostic.finding = std::move(finding);
    return diagnostic;
  }

 private:
  std::vector<Note> places_of(const grammar::Rule& rule, const regular::Witness& witness) const {
    const auto [one, other] = std::ranges::mismatch(witness.one, witness.other);
    if (one == witness.one.end()) {
      if (rule.diagram) return {text::note("Two different chains of ε-moves can be taken.")};
      if (const auto* violation = regular::epsilon_normal_form_violation(rule.expression)) {
        return {text::note(violation->span, "this part can match nothing in more than one way")};
      }
      return {
          text::note("Nested repetitions can share out the same symbols in more than one way.")};
    }
    const auto occurrences = rule.occurrences();
    return {
        text::note(occurrences[*one].span, fmt::format("{}, symbol {} of these, can be this one",
                                                       author_.spelling(occurrences[*one].symbol),
                                                       one - witness.one.begin() + 1)),
        text::note(occurrences[*other].span, "or this one")};
  }

  std::optional<std::string> example(Symbol rule, const std::vector<Symbol>& word) const {
    const Phrase input = phrases_.in_context(rule, phrases_.shortest(word));
    return input.is_spelled_out() ? samples_.text(input.tokens) : std::nullopt;
  }

  const grammar::Grammar& author_;
  Samples samples_;
  Phrases phrases_;
};

}  // namespace

BitSet check_right_parts(const Subject& subject, text::Diagnostics& diagnostics) {
  std::optional<RightPartReporter> reporter;
  BitSet ambiguous;
  for (const Symbol symbol : subject.author.rule_symbols()) {
    const grammar::Rule& rule = subject.author.rule(symbol);
    if (cfg::is_flat(rule, subject.right_parts)) continue;
    const auto witness = text::blame(rule.span, [&] {
      return regular::shortest_ambiguity(rule.diagram ? regular::without_epsilon(rule.automaton())
                                                      : rule.automaton());
    });
    if (!witness) continue;
    ambiguous.insert(symbol);
    if (!reporter) reporter.emplace(subject);
    diagnostics.push_back(reporter->report(symbol, *witness));
  }
  return ambiguous;
}

}  // namespace readback::explain

#include "explain/conflicts.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <utility>

#include "explain/diagnosis.hpp"
#include "explain/remedies.hpp"
#include "explain/trees.hpp"
#include "explain/wording.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::explain {
namespace {

bool is_exact(const lr::Construction& construction) {
  return construction.method == lr::Method::automatic || construction.method == lr::Method::lr;
}

/// Puts a diagnosis into words. The action that ends a rule is told first.
class ConflictWriter {
 public:
  ConflictWriter(const Workshop& workshop, const lr::Construction& construction)
      : workshop_(workshop), author_(workshop.subject.author), construction_(construction) {}

  const Fork* fork_shown(const Diagnosis& diagnosis) const {
    const std::vector<Fork>& forks = diagnosis.likeness.forks;
    if (diagnosis.ambiguity || forks.empty()) return nullptr;
    return &forks[std::clamp<std::size_t>(construction_.k, 1, forks.size()) - 1];
  }

  Conflict write(const Cause& cause, const Diagnosis& diagnosis) const {
    const Cause::Member& member = *diagnosis.member;
    std::vector<std::string> tokens;
    for (const std::uint32_t token : cause.tokens)
      tokens.push_back(author_.spelling(Symbol(token)));
    Diagnostic diagnostic =
        text::error(member.spots[1].span(author_), "conflict",
                    fmt::format("{} conflict before {}: {}", cause.kind,
                                text::listed(tokens, "or", 6), action(member, 1)),
                    {text::note(member.spots[0].span(author_), "or " + action(member, 0))});
    Finding& finding = diagnostic.finding.emplace(Finding{std::string(cause.kind), {}, {}});
    std::vector<Note>& notes = diagnostic.notes;

    if (const std::optional<Ambiguity>& ambiguity = diagnosis.ambiguity) {
      finding.ambiguous = true;
      finding.example = ambiguity->input;
      finding.trees = {ambiguity->trees[1], ambiguity->trees[0]};
      notes.push_back(text::note(fmt::format("The grammar is ambiguous: {} has two trees.\n{}",
                                             shown(ambiguity->input),
                                             draw({ambiguity->trees[1], ambiguity->trees[0]}))));
      return {std::move(diagnostic)};
    }
    const Likeness& likeness = diagnosis.likeness;
    if (likeness.is_all) finding.ambiguous = false;
    const Fork* const fork = fork_shown(diagnosis);
    std::optional<TwoWays> ways = fork == nullptr ? std::nullopt : add_fork(member, *fork, notes);
    notes.push_back(text::note(lookahead(likeness)));
    return {std::move(diagnostic), std::move(ways)};
  }

 private:
  std::string action(const Cause::Member& member, std::size_t side) const {
    const Spot& spot = member.spots[side];
    const std::string rule = author_.spelling(spot.rule);
    const char* const here = spot.position == kNone ? "" : " here";
    if (!spot.role) {
      return member.clash.tokens == BitSet{kEndOfInput} ? "the input could end"
                                                        : rule + " could go on" + here;
    }
    if (spot.role == cfg::Role::uce) return rule + " could be complete as it is";
    if (spot.opens) return rule + " could start" + here;
    if (spot.role == cfg::Role::rb) {
      return rule +
             (spot.position == kNone ? " could reach further back" : " could reach back to this");
    }
    const cfg::Grammar& grammar = workshop_.subject.grammar;
    const cfg::Production& production = grammar.productions[member.clash.actions[side]];
    const bool is_empty = production.right.empty() && starts_rule(grammar, production.left);
    return rule + (is_empty && spot.position == kNone ? " could be empty"
                                                      : std::string(" could end") + here);
  }

  std::string text_of(const Phrase& phrase) const {
    const std::optional<std::string> text = workshop_.samples.text(phrase.tokens);
    return text ? text::visible(*text) : author_.spelling(phrase.tokens);
  }

  std::optional<TwoWays> add_fork(const Cause::Member& member, const Fork& fork,
                                  std::vector<Note>& notes) const {
    const cfg::Grammar& grammar = workshop_.subject.grammar;
    std::vector<Symbol> prefix;
    for (const Symbol symbol : fork.stack) {
      if (grammar.is_visible(symbol)) prefix.push_back(grammar.origin(symbol));
    }
    const bool ends_in_handle = !fork.stack.empty() && !grammar.is_visible(fork.stack.back());
    if (ends_in_handle) {
      for (const Symbol token : workshop_.phrases.shortest(fork.stack.back()).tokens) {
        prefix.push_back(token);
      }
    }
    const Phrase behind = workshop_.phrases.shortest(fork.stack);
    if (!std::ranges::all_of(fork.sequels, &Phrase::is_spelled_out) || !behind.is_spelled_out()) {
      return std::nullopt;
    }
    TwoWays found{notes.size(), text_of(behind), {}};
    std::array<std::string, 2> inputs;
    for (const std::size_t side : indices(inputs)) {
      found.ways[side] = {text_of(fork.sequels[1 - side]), brief(member, 1 - side)};
      inputs[side] = fmt::format("{}{}• {}", found.start, behind.tokens.empty() ? "" : " ",
                                 found.ways[side].sequel);
    }
    const std::size_t width =
        std::max(text::from_utf8(inputs[0]).size(), text::from_utf8(inputs[1]).size());
    notes.push_back(text::note(
        fmt::format("{} the input can go on in two ways:\n  {:{}}   {}\n  {:{}}   {}",
                    prefix.empty() ? "At its start" : "After " + author_.spelling(prefix),
                    inputs[0], width, "needs the first: " + found.ways[0].action, inputs[1], width,
                    "needs the second: " + found.ways[1].action)));
    return found;
  }

  std::string brief(const Cause::Member& member, std::size_t side) const {
    const Spot& spot = member.spots[side];
    const std::string rule = author_.spelling(spot.rule);
    if (!spot.role) return rule + " goes on";
    if (spot.opens || spot.role == cfg::Role::uce) return rule + " starts later";
    return rule + (spot.role == cfg::Role::rb ? " reaches back" : " ends");
  }

  std::string lookahead(const Likeness& likeness) const {
    const std::size_t needed = likeness.forks.size() + 1;
    if (likeness.is_beyond_reach) {
      return fmt::format(
          "No -k settles it: the two can stay alike for all {} tokens that a parser can look at.\n"
          "No input with two trees was found.",
          limits::kLookahead);
    }
    if (!likeness.is_all) {
      return fmt::format("The search gave up: it found no input with two trees{}.",
                         needed == 1 ? "" : fmt::format(", and -k {} is too little", needed - 1));
    }
    if (author_.omission && needed > 1 && needed <= construction_.k) {
      return fmt::format(
          "This is no ambiguity. It needs {} tokens of lookahead, and %omit may leave one of them "
          "out.",
          needed);
    }
    const std::string option =
        fmt::format("{}-k {}", is_exact(construction_) ? "" : "--method auto ", needed);
    if (needed <= construction_.k) {
      return fmt::format("Only {} has this conflict, and not the grammar: {} settles it.",
                         workshop_.parser.class_name(), option);
    }
    return fmt::format("This is no ambiguity, and {} of lookahead would settle it: {}.",
                       text::counted(needed, "token"), option);
  }

  const Workshop& workshop_;
  const grammar::Grammar& author_;
  const lr::Construction& construction_;
};

void add_remedies(const grammar::Grammar& author, const std::vector<Remedy>& remedies,
                  Diagnostic& diagnostic) {
  Finding& finding = *diagnostic.finding;
  for (const auto& [proposal, price] : remedies) {
    const Change& change = proposal.change;
    const bool is_directive = !change.levels.empty() || !change.preferences.empty();
    const std::vector<std::string> lines = change.lines(author);
    std::string advice =
        proposal.advice + caveat(author, price, is_directive && finding.ambiguous != true);
    if (finding.remedy.empty()) {
      finding.remedy = lines;
    } else {
      advice.replace(0, 1, {'O', 'r', ' ', static_cast<char>(std::tolower(advice.front()))});
    }
    diagnostic.notes.push_back(remedy_note(advice, lines));
  }
}

void add_trees(Workshop& workshop, const Clash& clash, const Fork& fork, TwoWays& found,
               Steps& steps) {
  const Phrase behind = workshop.phrases.shortest(fork.stack);
  const std::size_t read = behind.tokens.size();
  std::array<std::vector<Symbol>, 2> inputs;
  std::array<Run, 2> runs;
  for (const std::size_t side : indices(inputs)) {
    Phrase input = behind + fork.sequels[side];
    if (!input.is_spelled_out()) return;
    Steps share(steps, limits::kConflictSteps / 16);
    std::optional<Run> run = workshop.runs.run_taking(input.tokens, read, clash.actions[side],
                                                      clash.actions[1 - side], share);
    if (!run) return;
    inputs[side] = std::move(input.tokens);
    runs[side] = std::move(*run);
  }
  std::array<Sketch, 2> trees = trees_of_fork(workshop.subject, inputs, runs, read);
  for (const std::size_t side : indices(trees)) found.ways[1 - side].tree = std::move(trees[side]);
}

std::vector<const lr::Contest*> contests_of(const lr::Parser& parser, const Clash& clash) {
  std::vector<const lr::Contest*> found;
  for (const lr::Contest& contest : parser.decisions.contests) {
    const auto is_left = [&](ProductionId action) {
      return std::ranges::any_of(contest.settlement.winners, [&](std::uint32_t winner) {
        return contest.rivals[winner].production == action;
      });
    };
    if (std::ranges::all_of(clash.actions, is_left) &&
        contains(clash.states, StateId(contest.pattern.front())) &&
        !(next_tokens(parser, contest) & clash.tokens).empty()) {
      found.push_back(&contest);
    }
  }
  return found;
}

/// Conflicts of one nature that the same remedies settle have one cause.
void add_or_merge(Conflict conflict, std::vector<Conflict>& reports) {
  const Diagnostic& diagnostic = conflict.diagnostic;
  const Finding& finding = *diagnostic.finding;
  const auto same = std::ranges::find_if(reports, [&](const Conflict& report) {
    const Finding& other = *report.diagnostic.finding;
    return other.remedy == finding.remedy && other.ambiguous == finding.ambiguous &&
           std::ranges::count(report.diagnostic.notes, diagnostic.notes.back().message,
                              &Note::message) > 0;
  });
  if (finding.remedy.empty() || same == reports.end()) {
    reports.push_back(std::move(conflict));
  } else {
    same->diagnostic.notes.push_back(
        {"that also settles a " + diagnostic.message, diagnostic.place});
  }
}

std::vector<Conflict> tell_conflicts(const Subject& subject, const lr::Construction& construction,
                                     const lr::Parser& parser, const BitSet& ambiguous_rules,
                                     bool illustrates) {
  if (!parser.decisions.has_conflicts()) return {};
  const Samples samples(subject.author, subject.scanner);
  Workshop workshop(subject, samples, parser);
  const std::vector<Cause> causes = find_causes(workshop, ambiguous_rules);
  Steps search_steps(limits::kExplanationSteps);
  const std::vector<Diagnosis> diagnoses = diagnose(workshop, causes, search_steps);

  const ConflictWriter writer(workshop, construction);
  const Remedies remedies(workshop, construction, causes, ambiguous_rules);
  std::optional<Note> idle = idle_recursion_note(subject);
  const auto is_artefact = [&](const Diagnosis& diagnosis) {
    const std::size_t k = subject.author.omission ? 1 : construction.k;
    return diagnosis.likeness.is_all && diagnosis.likeness.forks.size() < k;
  };
  // Of three rivals, two may be told apart. That is of no interest while the third cannot be.
  const bool hides_artefacts =
      is_exact(construction) && !std::ranges::all_of(diagnoses, is_artefact);

  std::vector<Conflict> reports;
  Steps tree_steps(limits::kExplanationSteps);
  Steps remedy_steps(limits::kRemedySteps);
  for (const std::size_t i : indices(causes)) {
    Conflict conflict = writer.write(causes[i], diagnoses[i]);
    Diagnostic& diagnostic = conflict.diagnostic;
    Steps share(remedy_steps, 2 * remedy_steps.left() / (causes.size() - i));
    if (is_artefact(diagnoses[i])) {
      if (hides_artefacts) continue;
    } else {
      const Advice advice = remedies.find(causes[i], diagnoses[i].ambiguity.has_value(), share);
      if (!advice.remedies.empty()) {
        add_remedies(subject.author, advice.remedies, diagnostic);
      } else if (advice.spares_precedence) {
        diagnostic.notes.push_back(
            text::note("No remedy is offered: those that settle this would override the declared "
                       "precedence."));
      }
      const bool is_stuck = advice.remedies.empty() && !advice.spares_precedence;
      if (idle && (is_stuck || subject.author.settles_like_yacc()))
        diagnostic.notes.push_back(*std::exchange(idle, std::nullopt));
    }
    const Clash& clash = diagnoses[i].member->clash;
    if (illustrates) conflict.contests = contests_of(parser, clash);
    if (illustrates && conflict.fork) {
      add_trees(workshop, clash, *writer.fork_shown(diagnoses[i]), *conflict.fork, tree_steps);
    }
    add_or_merge(std::move(conflict), reports);
  }
  return reports;
}

}  // namespace

void report_conflicts(const Subject& subject, const lr::Construction& construction,
                      const lr::Parser& parser, const BitSet& ambiguous_rules,
                      text::Diagnostics& diagnostics) {
  for (Conflict& conflict : tell_conflicts(subject, construction, parser, ambiguous_rules, false)) {
    diagnostics.push_back(std::move(conflict.diagnostic));
  }
}

std::vector<Conflict> illustrate_conflicts(const Subject& subject,
                                           const lr::Construction& construction,
                                           const lr::Parser& parser,
                                           const BitSet& ambiguous_rules) {
  return tell_conflicts(subject, construction, parser, ambiguous_rules, true);
}

}  // namespace readback::explain

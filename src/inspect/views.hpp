// The views of a grammar and of its parser. Each may throw LimitExceeded or text::Failure.
#pragma once

#include <cstdint>
#include <vector>

#include "inspect/names.hpp"
#include "inspect/view.hpp"
#include "library/pipeline.hpp"

namespace readback::inspect {

/// What a view is of. The analysis has not failed, and was made with these settings.
struct Subject {
  Subject(const library::Analysis& its_analysis, const library::Settings& its_settings,
          Symbol only_rule)
      : analysis(its_analysis),
        settings(its_settings),
        author(*analysis.grammar),
        grammar(*analysis.representation),
        names(author, grammar, analysis.right_parts, settings.budget),
        rule(only_rule) {}

  /// Whether the rule that `symbol` is, or is a part of, is to be shown.
  bool shows(Symbol symbol) const { return !rule.exists() || grammar.origin(symbol) == rule; }

  const library::Analysis& analysis;
  const library::Settings& settings;
  const grammar::Grammar& author;
  const cfg::Grammar& grammar;
  Names names;
  Symbol rule;  ///< none for all
};

// These need the stages up to the representation.

View automata_view(Subject& subject);
View subgrammars_view(Subject& subject);
/// `k` is at least 1.
View sets_view(Subject& subject, std::uint32_t k);
View scanner_view(Subject& subject);
View classes_view(Subject& subject);
/// The settings must be predictive.
View predictive_view(Subject& subject);

// These need an LR parser, which may have conflicts.

/// A machine that has no items shows its right contexts in any case.
View machine_view(Subject& subject, bool contexts);
View tables_view(Subject& subject);
/// The right parts must not be plain.
View readback_view(Subject& subject);
View sizes_view(Subject& subject);

// Parts that views share.

/// The numbered productions that `wanted` has.
Table production_table(Subject& subject, const BitSet& wanted);
/// Says which parser it is.
Fact parser_heading(const Subject& subject);
/// For each state of the machine, whether a handle of a rule to be shown can pass through it.
std::vector<bool> shown_states(const Subject& subject);

}  // namespace readback::inspect

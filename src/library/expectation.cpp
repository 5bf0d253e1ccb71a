#include "library/expectation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <set>

#include "grammar/resolve.hpp"
#include "lr/yacc_conflicts.hpp"

namespace readback::library {
namespace {

/// The places of some rules, among which those of mid-rule actions are sought.
using Places = std::set<const char*>;

template <class Test>
bool keep_actions(grammar::Document& document, Test stays) {
  bool any = false;
  for (grammar::Definition& rule : document.definitions) {
    for (grammar::MidRuleAction& action : rule.actions) {
      action.is_rule = stays(action);
      any = any || action.is_rule;
    }
  }
  return any;
}

struct Count {
  grammar::ConflictCounts conflicts;
  Places contested;
};

/// Under GLR no conflict loses input. But one before a token with a precedence might be settled if
/// the action were gone.
Count count(const grammar::Grammar& grammar, const Budget& budget) {
  const lr::YaccConflicts found = lr::conflicts_as_in_yacc(grammar, budget);
  const auto matters = [&](std::uint32_t token) {
    return !grammar.allows_conflicts || grammar.tokens[token].level.exists();
  };
  Count result{found.counts, {}};
  for (const Symbol rule : grammar.rule_symbols()) {
    const BitSet& tokens = found.contested[rule];
    if (std::any_of(tokens.begin(), tokens.end(), matters))
      result.contested.insert(grammar.rule(rule).span.text().data());
  }
  return result;
}

/// The grammar that Bison sees has all actions, and the file's own start rule.
std::optional<Count> count_as_bison(grammar::Document document, const Budget& budget) {
  keep_actions(document, [](const auto&) { return true; });
  text::Diagnostics known;
  const auto whole = grammar::resolve(document, std::nullopt, known);
  return whole ? std::optional(count(*whole, budget)) : std::nullopt;
}

Diagnostic mismatch_warning(const grammar::Document& document, text::Span span,
                            const grammar::ConflictCounts& found) {
  return text::warning(
      span, "expect",
      fmt::format("this {}: the LALR(1) parser has {} shift/reduce and {} reduce/reduce conflicts",
                  document.allows_conflicts ? "does not hold" : "settles nothing",
                  found.shift_reduce, found.reduce_reduce));
}

}  // namespace

std::optional<grammar::Grammar> resolve_as_expected(grammar::Document& document,
                                                    const std::optional<std::string>& start,
                                                    const Budget& budget,
                                                    text::Diagnostics& diagnostics) {
  std::optional<grammar::Grammar> grammar = grammar::resolve(document, start, diagnostics);
  if (!grammar) return grammar;
  const auto expected = document.expected_conflicts.value_or(grammar::ExpectedConflicts{});
  const bool expects = expected.counts != grammar::ConflictCounts{};
  const bool has_actions = std::ranges::any_of(
      document.definitions, [](const grammar::Definition& rule) { return !rule.actions.empty(); });
  const bool is_general = grammar->allows_conflicts;
  const bool is_lalr = document.expects_in_lalr &&
                       std::ranges::any_of(grammar->levels, &grammar::PrecedenceLevel::is_yaccs);
  const auto unsettled = is_lalr ? grammar::Settling::lalr_first : grammar::Settling::none;
  grammar->settling = unsettled;
  if (!expects && !(is_general && has_actions && !grammar->levels.empty())) return grammar;

  const bool is_partial = has_actions || start;
  std::optional<Count> found = is_partial ? count_as_bison(document, budget) : std::nullopt;
  bool holds = !document.expects_in_lalr || (found && found->conflicts == expected.counts);
  if (found && (holds || is_general)) {
    const auto is_contested = [&](const grammar::MidRuleAction& action) {
      return found->contested.contains(action.span.text().data());
    };
    text::Diagnostics known;
    if (keep_actions(document, is_contested)) grammar = grammar::resolve(document, start, known);
    if (!grammar) return grammar;
    grammar->settling = unsettled;
  }
  if (!expects) return grammar;
  // The counts may also be those of just the rules at hand.
  if (!holds) {
    const Count own = count(*grammar, budget);
    holds = own.conflicts == expected.counts;
    if (!holds) {
      diagnostics.push_back(
          mismatch_warning(document, expected.span, found.value_or(own).conflicts));
    }
  }
  if (holds && !is_general) {
    grammar->settling =
        document.expects_in_lalr ? grammar::Settling::like_yacc : grammar::Settling::like_ielr;
  }
  return grammar;
}

}  // namespace readback::library

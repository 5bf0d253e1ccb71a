#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <map>
#include <memory>

#include "cli/grammar_options.hpp"
#include "cli/json.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

struct CheckOptions {
  GrammarOptions grammar;
  bool json = false;
};

/// Where the automatic method needed more than ILALR(1), one note for each place and reason.
std::vector<Note> needs_of(const library::Analysis& analysis) {
  if (!analysis.parser || analysis.has_conflicts()) return {};
  const cfg::Grammar& grammar = *analysis.representation;
  std::map<std::tuple<Symbol, regular::Position, std::uint32_t>, std::vector<std::string>> tokens;
  for (const auto& [reduction, token, lookahead] : analysis.parser->needs) {
    const cfg::Production& production = grammar.productions[reduction];
    const regular::Position last = production.positions.empty()
                                       ? grammar.nonterminal(production.left).after
                                       : production.positions.back();
    tokens[{grammar.rule_of(reduction), last, lookahead}].push_back(
        analysis.grammar->spelling(token));
  }
  std::vector<Note> notes;
  for (auto& [place, names] : tokens) {
    const auto [symbol, last, lookahead] = place;
    const grammar::Rule& rule = analysis.grammar->rule(symbol);
    sort_unique(names);
    notes.push_back(text::note(
        last == kNone ? rule.span : rule.occurrences()[last].span,
        fmt::format("before {}, deciding on {} takes {}", text::listed(names, "or"), rule.name,
                    lookahead == 0 ? "more left context than LALR keeps, so states are split"
                                   : fmt::format("{} tokens of lookahead", lookahead))));
  }
  return notes;
}

Json verdict_as_json(const library::Analysis& analysis) {
  const bool deterministic =
      analysis.verdict == library::Verdict::sound && !analysis.has_conflicts();
  Json json{{"deterministic", deterministic}, {"class", {}}, {"states", {}}, {"actions", {}}};
  if (const auto& parser = analysis.parser) {
    const lr::ActionCounts counts = lr::count_actions(*parser);
    if (deterministic) json["class"] = parser->class_name();
    json["needs"] = to_json(needs_of(analysis));
    json["states"] = parser->machine.state_count();
    json["actions"] = {{"shift", counts.shift}, {"reduce", counts.reduce}};
  }
  if (const auto& table = analysis.table) {
    if (deterministic) json["class"] = "LL(1)";
    json["entries"] = table->entry_count();
  }
  json["diagnostics"] = to_json(analysis.diagnostics);
  return json;
}

std::string verdict_in_words(const library::Analysis& analysis) {
  const auto count = [&](const char* code) {
    return static_cast<std::size_t>(
        std::ranges::count(analysis.diagnostics, code, &Diagnostic::code));
  };
  if (analysis.verdict == library::Verdict::findings) {
    std::vector<std::string> findings;
    if (count("ambiguous-right-part") > 0) {
      findings.push_back(text::counted(count("ambiguous-right-part"), "ambiguous right part"));
    }
    if (count("conflict") > 0) findings.push_back(text::counted(count("conflict"), "conflict"));
    return "not deterministic: " + text::listed(findings, "and");
  }
  if (analysis.has_conflicts()) {
    return fmt::format("not deterministic; GLR takes its conflicts: {}, {}",
                       text::counted(analysis.grammar->rules.size(), "rule"),
                       text::counted(analysis.parser->machine.state_count(), "state"));
  }
  const auto deterministic = [&](const std::string& name, bool settled, const std::string& size) {
    return fmt::format("deterministic, {}{}: {}, {}, {}", name,
                       settled ? " with its directives" : "",
                       text::counted(analysis.grammar->rules.size(), "rule"),
                       text::counted(analysis.grammar->tokens.size() - 1, "token"), size);
  };
  if (const auto& table = analysis.table) {
    const std::size_t entries = table->entry_count();
    return deterministic("LL(1)", table->has_double_entries(),
                         fmt::format("{} table {}", entries, entries == 1 ? "entry" : "entries"));
  }
  const lr::Parser& parser = *analysis.parser;
  return deterministic(parser.class_name(), !parser.decisions.contests.empty(),
                       text::counted(parser.machine.state_count(), "state"));
}

/// Of several start rules, the verdict is that of the first with a fault, or else of the first.
ExitStatus run_check(const CheckOptions& options) {
  const std::deque<library::Analysis> all = options.grammar.analyse_each_start();
  const library::Analysis& analysis =
      all.back().verdict == library::Verdict::sound ? all.front() : all.back();
  const bool has_failed = analysis.verdict == library::Verdict::failed;
  if (!options.json || has_failed) print(analysis.diagnostics);
  if (options.json) {
    print_json(verdict_as_json(analysis));
  } else if (!has_failed) {
    for (const Note& note : needs_of(analysis))
      std::cerr << to_string(note, runtime::detail::errors_in_colour());
    std::cout << text::visible(options.grammar.path()) << ": " << verdict_in_words(analysis)
              << '\n';
  }
  return status_of(analysis.verdict);
}

}  // namespace

Command check_command(CLI::App& program) {
  const auto options = std::make_shared<CheckOptions>();
  CLI::App& app = *program.add_subcommand(
      "check", "Say whether a grammar is deterministic, in which class, and if not, why not");
  options->grammar.add_reading(app);
  app.add_flag("--json", options->json, "Print the verdict and all diagnostics as JSON");
  options->grammar.add_construction(app);
  app.footer("Example:\n  readback check grammars/lua.ebnf");
  return {&app, [options] { return run_check(*options); }};
}

}  // namespace readback::cli

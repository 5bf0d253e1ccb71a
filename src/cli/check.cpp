#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <memory>

#include "cli/grammar_options.hpp"
#include "cli/json.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

struct CheckOptions {
  GrammarOptions grammar;
  bool json = false;
};

Json verdict_as_json(const library::Analysis& analysis) {
  const bool deterministic = analysis.verdict == library::Verdict::sound;
  Json json{{"deterministic", deterministic}, {"class", {}}, {"states", {}}, {"actions", {}}};
  if (const auto& parser = analysis.parser) {
    const lr::ActionCounts counts = lr::count_actions(*parser);
    if (deterministic) json["class"] = parser->class_name();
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

ExitStatus run_check(const CheckOptions& options) {
  const library::Analysis analysis = options.grammar.analyse();
  if (options.json) {
    print_json(verdict_as_json(analysis));
    if (analysis.verdict == library::Verdict::failed) print(analysis.diagnostics);
    return status_of(analysis.verdict);
  }
  print(analysis.diagnostics);
  if (analysis.verdict != library::Verdict::failed) {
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

#include <memory>

#include "cli/grammar_options.hpp"
#include "library/executable.hpp"

namespace readback::cli {
namespace {

struct ParseOptions {
  GrammarOptions grammar;
  runtime::detail::ParseRequest request;
};

ExitStatus run_parse(const ParseOptions& options) {
  const library::Analysis analysis = options.grammar.analyse();
  if (analysis.verdict != library::Verdict::sound) {
    print(analysis.diagnostics);
    return status_of(analysis.verdict);
  }
  const library::Executable executable(analysis);
  runtime::detail::Session session;
  return runtime::detail::parse_inputs(
      options.request, [&](std::string_view text) { return executable.parse(text, session); });
}

}  // namespace

Command parse_command(CLI::App& program) {
  const auto options = std::make_shared<ParseOptions>();
  CLI::App& app = *program.add_subcommand(
      "parse", "Parse input at once, with no C++ compiler, and print its tree");
  options->grammar.spare_warnings();
  options->grammar.add_reading(app);
  app.add_option("INPUT", options->request.inputs, "Files to parse; standard input if none or -")
      ->option_text("...");
  add_choice(app, "--format", options->request.format,
             {{"tree", "tree"}, {"json", "json"}, {"none", "none"}},
             "An indented view, one line of JSON an input, or only the verdict");
  app.add_flag("--flat", options->request.flat, "Print only rules and tokens");
  options->grammar.add_construction(app);
  app.footer("Example:\n  echo '[1, true]' | readback parse grammars/json.ebnf");
  return {&app, [options] { return run_parse(*options); }};
}

}  // namespace readback::cli

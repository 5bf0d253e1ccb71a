#include "transform/transform.hpp"

#include <iostream>
#include <memory>
#include <optional>
#include <string>

#include "cli/grammar_options.hpp"
#include "notation/native_writer.hpp"
#include "text/files.hpp"

namespace readback::cli {
namespace {

struct TransformOptions {
  GrammarOptions grammar;
  std::optional<std::string> output;
  transform::Steps steps{false, false};
};

/// Rewriting can nest a rule more deeply, or make a file longer, than may be read.
void check_reads_back(const std::string& path, const std::string& grammar) {
  library::Settings settings;
  settings.load.notation = notation::Notation::readback;
  for (const Diagnostic& each :
       library::analyse({path, grammar}, settings, library::Stage::grammar).diagnostics) {
    if (each.severity != Severity::error) continue;
    throw text::Failure(
        text::file_error(path, each.code, "the result could not be read again: " + each.message));
  }
}

ExitStatus run_transform(const TransformOptions& options) {
  const library::Analysis analysis = options.grammar.analyse(library::Stage::grammar);
  print(analysis.diagnostics);
  if (analysis.verdict != library::Verdict::sound) return status_of(analysis.verdict);

  const bool chosen = options.steps.left_recursion || options.steps.common_prefixes;
  text::Diagnostics warnings;
  const grammar::Document rewritten =
      transform::rewrite(*analysis.document, options.grammar.settings().start,
                         chosen ? options.steps : transform::Steps(), warnings);
  const std::string grammar = notation::write_native(rewritten, warnings);
  check_reads_back(options.grammar.path(), grammar);
  print(warnings);
  if (options.output && *options.output != "-") {
    text::write_atomically({{*options.output, grammar}});
  } else {
    std::cout << grammar;
  }
  return kSuccess;
}

}  // namespace

Command transform_command(CLI::App& program) {
  const auto options = std::make_shared<TransformOptions>();
  CLI::App& app = *program.add_subcommand(
      "transform", "Remove left recursion, factor common prefixes, and print the grammar");
  options->grammar.add_reading(app);
  app.add_option("-o,--output", options->output, "The file to write; else standard output")
      ->option_text("FILE");
  app.add_flag("--left-recursion", options->steps.left_recursion, "Only remove left recursion");
  app.add_flag("--left-factor", options->steps.common_prefixes, "Only factor common prefixes");
  app.footer(
      "Example:\n  readback transform sums.ebnf -o predictive.ebnf\n"
      "  readback check predictive.ebnf --method ll");
  return {&app, [options] { return run_transform(*options); }};
}

}  // namespace readback::cli

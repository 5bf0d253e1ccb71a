#include "report/report.hpp"

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <filesystem>
#include <iostream>
#include <memory>
#include <optional>

#include "cli/encoding_option.hpp"
#include "cli/grammar_options.hpp"
#include "cli/progress.hpp"
#include "text/output.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

struct ReportOptions {
  GrammarOptions grammar;
  EncodingOption encoding;
  std::string output;
  std::string title;
  std::optional<std::string> input;
};

void refuse_to_overwrite(const ReportOptions& options, const std::string& source) {
  std::error_code no_such_file;
  if (std::filesystem::equivalent(options.output, source, no_such_file)) {
    reject("-o would overwrite " + text::visible(source) + ", which the report is made from");
  }
}

void write_report(const ReportOptions& options, const report::Material& material) {
  std::string page;
  try {
    const ProgressLine progress;
    page = report::write_page(material);
  } catch (const LimitExceeded& exceeded) {
    throw text::Failure(text::file_error(options.grammar.path(), "limit", exceeded.what()));
  }
  if (options.output == "-") {
    std::cout << page;
  } else {
    text::write_atomically({{options.output, std::move(page)}});
  }
}

/// Parses as `readback parse` does, so GLR takes the conflicts that `auto` leaves.
ExitStatus write_report_with_parse(const ReportOptions& options, report::Material material,
                                   const std::string& name, std::string_view text) {
  std::optional<library::Analysis> general;
  if (material.analyses.front().verdict != library::Verdict::sound) {
    GrammarOptions lenient = options.grammar;
    lenient.just_parse();
    general = lenient.analyse();
  }
  const library::Analysis& analysis = general ? *general : material.analyses.front();
  if (analysis.verdict != library::Verdict::sound) {
    tell(name, "warning", "this is left out, as the conflicts leave no parser");
    write_report(options, material);
    return kFinding;
  }
  const library::Executable parser(analysis);
  runtime::detail::Session session;
  const runtime::Result result = parser.parse(text, session);
  const ExitStatus status = runtime::detail::report(result, name, text, std::cerr);
  if (status == kTrouble) return status;
  const report::Parse parse{name, text, analysis, parser, result};
  material.parse = &parse;
  write_report(options, material);
  return status;
}

ExitStatus run_report(const ReportOptions& options) {
  const std::deque<library::Analysis> all = options.grammar.analyse_each_start();
  const library::Analysis& analysis =
      all.back().verdict == library::Verdict::sound ? all.front() : all.back();
  print(analysis.diagnostics);
  if (analysis.verdict == library::Verdict::failed) return kTrouble;
  for (const text::Source& source : analysis.sources) refuse_to_overwrite(options, source.name());

  const library::Settings settings = options.grammar.settings();
  const report::Material material{all, analysis, settings, options.title};
  if (!options.input) {
    write_report(options, material);
    return status_of(analysis.verdict);
  }
  refuse_to_overwrite(options, *options.input);
  runtime::detail::InputReader reader;
  const ExitStatus status = runtime::detail::with_input(
      *options.input, reader, options.encoding.decoder(*analysis.grammar), std::cerr,
      [&](const std::string& name, std::string_view text) {
        return write_report_with_parse(options, material, name, text);
      });
  return std::max(status_of(analysis.verdict), status);
}

}  // namespace

Command report_command(CLI::App& program) {
  const auto options = std::make_shared<ReportOptions>();
  CLI::App& app = *program.add_subcommand(
      "report", "Write one HTML page with a grammar's diagrams, conflicts and machine");
  options->grammar.add_reading(app);
  app.add_option("-o,--output", options->output, "The page to write; - for standard output")
      ->required()
      ->option_text("FILE");
  app.add_option("--input", options->input, "Also show this file's tree and the steps of its parse")
      ->option_text("FILE");
  app.add_option("--title", options->title, "The page's title, in place of the grammar's file name")
      ->option_text("TEXT");
  options->encoding.add_to(app);
  options->grammar.add_construction(app);
  app.footer("Example:\n  readback report grammars/lua.ebnf -o lua.html --input hello.lua");
  return {&app, [options] { return run_report(*options); }};
}

}  // namespace readback::cli

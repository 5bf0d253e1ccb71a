#include <filesystem>
#include <memory>

#include "cli/rewriting.hpp"
#include "convert/draft.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

ExitStatus run_init(const RewritingOptions& options) {
  namespace fs = std::filesystem;
  fs::path report = options.grammar.path();
  if (options.has_file()) {
    if (fs::exists(*options.output)) {
      reject(text::visible(*options.output) + " exists, and a draft replaces no file");
    }
    report = fs::relative(report, fs::absolute(*options.output).parent_path());
  }
  return options.run(notation::Notation::readback, [&](const grammar::Document& document, auto&) {
    if (!document.is_bare_report) {
      throw text::Failure(text::file_error(
          document.file, "usage",
          "this is a whole grammar and needs no binding; if it is a report, say its --notation"));
    }
    const library::Settings settings = options.grammar.settings();
    return convert::draft_binding(document, report.string(), settings.start);
  });
}

}  // namespace

Command init_command(CLI::App& program) {
  const auto options = std::make_shared<RewritingOptions>();
  CLI::App& app = *program.add_subcommand("init", "Draft the binding for a printed grammar");
  options->add_to(app);
  app.footer("Example:\n  readback init lua-manual.txt -o lua.ebnf\n  readback check lua.ebnf");
  return {&app, [options] { return run_init(*options); }};
}

}  // namespace readback::cli

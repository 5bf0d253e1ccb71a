#include "cli/rewriting.hpp"

#include <iostream>

#include "text/output.hpp"

namespace readback::cli {

void RewritingOptions::add_to(CLI::App& app) {
  grammar.add_reading(app);
  app.add_option("-o,--output", output, "The file to write; else standard output")
      ->option_text("FILE");
}

ExitStatus RewritingOptions::run(
    notation::Notation notation,
    const std::function<std::string(const grammar::Document&, text::Diagnostics&)>& write) const {
  const library::Analysis analysis = grammar.analyse(library::Stage::grammar);
  print(analysis.diagnostics);
  if (analysis.verdict != library::Verdict::sound) return status_of(analysis.verdict);
  text::Diagnostics warnings;
  const std::string result = write(*analysis.document, warnings);

  // Rewriting can nest a rule more deeply, or make a file longer, than may be read.
  library::Settings settings;
  settings.load.notation = notation;
  const library::GrammarFile file{has_file() ? *output : "<stdout>", result};
  for (const Diagnostic& each :
       library::analyse(file, settings, library::Stage::grammar).diagnostics) {
    if (each.severity != Severity::error) continue;
    throw text::Failure(text::file_error(grammar.path(), each.code,
                                         "the result could not be read again: " + each.message));
  }
  print(warnings);
  if (has_file()) {
    text::write_atomically({{*output, result}});
  } else {
    std::cout << result;
  }
  return kSuccess;
}

}  // namespace readback::cli

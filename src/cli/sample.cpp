#include "sample/sample.hpp"

#include <fmt/format.h>

#include <filesystem>
#include <iostream>
#include <memory>

#include "cli/grammar_options.hpp"
#include "library/executable.hpp"
#include "text/output.hpp"

namespace readback::cli {
namespace {

struct SampleOptions {
  GrammarOptions grammar;
  sample::Request request;
  std::optional<std::string> folder;
  bool as_json = false;
};

void write_files(const std::filesystem::path& folder, std::vector<std::string> sentences) {
  std::vector<text::OutputFile> files;
  files.reserve(sentences.size());
  for (std::string& sentence : sentences) {
    files.push_back({folder / fmt::format("{:06}.txt", files.size() + 1), std::move(sentence)});
  }
  text::write_atomically(files);
  if (const auto next = folder / fmt::format("{:06}.txt", files.size() + 1);
      std::filesystem::exists(next)) {
    tell(next.string(), "note", "this and the files after it are from an earlier run");
  }
}

ExitStatus run_sample(const SampleOptions& options) {
  const library::Analysis analysis = options.grammar.analyse();
  if (const ExitStatus status = print_faults(analysis); status != kSuccess) return status;
  if (const auto& starts = analysis.grammar->start_names;
      starts.size() > 1 && !options.grammar.settings().start) {
    tell(options.grammar.path(), "note",
         fmt::format("the samples are of {}; --start names another start rule", starts.front()));
  }
  const library::Executable parser(analysis);
  runtime::detail::Session session;
  text::Diagnostics warnings;
  std::vector<std::string> sentences =
      text::blame(analysis.grammar->rule(analysis.grammar->start).span, [&] {
        return sample::sentences(
            *analysis.grammar, *analysis.scanner,
            [&](std::string_view text) { return parser.validate(text, session); }, options.request,
            warnings);
      });
  print(warnings);
  if (options.folder) {
    write_files(*options.folder, std::move(sentences));
    return kSuccess;
  }
  for (const std::string& sentence : sentences) {
    std::string line = options.as_json ? "" : sentence;
    if (options.as_json) runtime::detail::append_json_string(line, sentence);
    std::cout << line << '\n';
  }
  return kSuccess;
}

}  // namespace

Command sample_command(CLI::App& program) {
  const auto options = std::make_shared<SampleOptions>();
  CLI::App& app =
      *program.add_subcommand("sample", "Print random sentences that use every alternative");
  options->grammar.just_parse();
  options->grammar.add_reading(app);
  const auto up_to_a_million = CLI::Range(std::size_t{0}, std::size_t{1'000'000}).description("");
  app.add_option("--seed", options->request.seed, "The same seed gives the same sentences (1)")
      ->check(CLI::Range(std::uint64_t{0}, std::uint64_t{UINT32_MAX}).description(""))
      ->option_text("N");
  app.add_option("--count", options->request.count, "Go on until there are at least N")
      ->check(up_to_a_million)
      ->option_text("N");
  app.add_option("--size", options->request.size,
                 "After N tokens a sentence takes the shortest way to its end (20)")
      ->check(up_to_a_million)
      ->option_text("N");
  CLI::Option* const json = app.add_flag("--json", options->as_json, "Print each as a JSON string");
  app.add_option("-o,--output", options->folder, "Write each to a file of its own in this folder")
      ->excludes(json)
      ->option_text("DIR");
  app.footer("Example:\n  readback sample grammars/json.ebnf --count 100 -o samples");
  return {&app, [options] { return run_sample(*options); }};
}

}  // namespace readback::cli

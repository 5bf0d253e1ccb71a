#include <fmt/format.h>
#include <fmt/ranges.h>

#include <deque>
#include <filesystem>
#include <memory>
#include <set>

#include "cli/grammar_options.hpp"
#include "emit/names.hpp"
#include "library/executable.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

struct GenerateOptions {
  GrammarOptions grammar;
  std::string folder;
  std::optional<std::string> name;
  std::optional<std::string> depfile;
  std::optional<bool> direct;
  tables::Packing packing = tables::Packing::displacement;
  emit::CppOptions cpp;
};

std::string for_make(const std::filesystem::path& path) {
  std::string out;
  for (const char c : path.string()) {
    if (c == ' ' || c == '#' || (c == ':' && !path.has_root_name())) out += '\\';
    out.append(c == '$' ? 2 : 1, c);
  }
  return out;
}

/// A rule for Make or Ninja, by which `target` depends on each file that was read. They compare
/// names as text, so the target is spelled as the user did.
std::string dependencies(const std::filesystem::path& target, const text::Sources& sources) {
  std::set<std::string> files;
  for (const text::Source& source : sources) {
    std::error_code ignored;
    if (std::filesystem::is_regular_file(source.name(), ignored)) {
      files.insert(for_make(std::filesystem::absolute(source.name())));
    }
  }
  return fmt::format("{}: {}\n", for_make(target), fmt::join(files, " "));
}

ExitStatus run_generate(const GenerateOptions& options) {
  const std::filesystem::path path = options.grammar.path();
  emit::CppOptions cpp = options.cpp;
  cpp.origin = path.filename().string();
  cpp.name = emit::to_identifier(options.name.value_or(path.stem().string()));
  if (options.name && cpp.name != *options.name) {
    reject(fmt::format("--name takes a C++ identifier that starts with a letter, such as {}",
                       cpp.name));
  }

  const std::deque<library::Analysis> analyses = options.grammar.analyse_each_start();
  for (const library::Analysis& analysis : analyses) print(analysis.diagnostics);
  if (const library::Analysis& last = analyses.back(); last.verdict != library::Verdict::sound) {
    if (last.has_conflicts()) {
      print({text::file_error(
          path.string(), "conflict",
          "no parser is written; %glr or --method glr leaves the conflicts to GLR")});
    }
    return status_of(last.verdict);
  }
  std::deque<library::Executable> executables;
  std::vector<emit::ParserParts> parsers;
  parsers.reserve(analyses.size());
  for (const library::Analysis& analysis : analyses) {
    parsers.push_back(executables.emplace_back(analysis, options.packing).parts());
  }
  cpp.direct = options.direct.value_or(true);

  const auto warn = [&](const char* code, const std::string& message) {
    Diagnostic diagnostic = text::file_error(path.string(), code, message);
    diagnostic.severity = Severity::warning;
    print({diagnostic});
  };
  if (options.direct == true && !parsers.front().fits_direct_code()) {
    warn("tables",
         "the parser gets tables: direct code is for LR and GLR parsers of moderate size "
         "that make up no tokens");
  }
  if (const std::string space = emit::to_namespace(cpp.name); space != cpp.name) {
    warn("name",
         fmt::format("C++ has a use for the name {}, so the namespace is {}", cpp.name, space));
  }

  std::vector<text::OutputFile> files = emit::generate_cpp(parsers, cpp);
  for (text::OutputFile& file : files) file.path = options.folder / file.path;
  if (options.depfile) {
    files.push_back({*options.depfile, dependencies(files.front().path, analyses.front().sources)});
  }
  text::write_atomically(files);
  return kSuccess;
}

}  // namespace

Command generate_command(CLI::App& program) {
  const auto options = std::make_shared<GenerateOptions>();
  CLI::App& app = *program.add_subcommand("generate", "Write a grammar's parser as C++");
  options->grammar.add_reading(app);
  app.add_option("-o,--output", options->folder, "The folder for NAME.hpp and NAME.cpp")
      ->required()
      ->option_text("DIR");
  app.add_option("--name", options->name,
                 "The name of the files and the namespace; else the grammar's")
      ->option_text("NAME");
  app.add_flag("--standalone", options->cpp.standalone, "Copy the runtime's headers into DIR");
  app.add_flag("--main", options->cpp.with_main,
               "Add NAME_main.cpp, a program like `readback parse`");
  app.add_option("--depfile", options->depfile, "Write a Make rule that names all files read")
      ->option_text("FILE");
  add_choice<std::optional<bool>, bool>(app, "--optimize", options->direct,
                                        {{"speed", true}, {"size", false}},
                                        "Direct code, or compressed tables");
  add_choice(app, "--packing", options->packing,
             {{"displacement", tables::Packing::displacement},
              {"row-column", tables::Packing::row_column}},
             "How tables are compressed");
  options->grammar.add_construction(app);
  app.footer(
      "Example:\n  readback generate grammars/json.ebnf -o out --standalone --main\n"
      "  c++ -std=c++20 -O2 out/*.cpp -o json");
  return {&app, [options] { return run_generate(*options); }};
}

}  // namespace readback::cli

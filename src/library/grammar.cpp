#include "readback/library/grammar.hpp"

#include <algorithm>
#include <utility>

#include "library/executable.hpp"
#include "text/words.hpp"

namespace readback {
namespace {

library::Analysis analyse_for_user(const library::GrammarFile& file,
                                   const GrammarOptions& options) {
  library::Settings settings;
  settings.start = options.start;
  settings.load.import_paths = options.import_paths;
  settings.general = options.allow_conflicts;
  settings.check_directives = false;
  std::vector<std::string> known;
  for (const auto& [name, notation] : notation::notation_names()) {
    if (name == options.notation) settings.load.notation = notation;
    known.push_back(name);
  }
  if (!options.notation || settings.load.notation) return library::analyse(file, settings);
  library::Analysis refused;
  refused.diagnostics.push_back(text::file_error(file.path.string(), "usage",
                                                 text::visible(*options.notation) +
                                                     " is no notation; there are " +
                                                     text::listed(known, "and")));
  return refused;
}

}  // namespace

struct Grammar::Built {
  Built(const library::GrammarFile& file, const GrammarOptions& options)
      : analysis(analyse_for_user(file, options)) {
    if (analysis.verdict != library::Verdict::sound) return;
    try {
      executable.emplace(analysis);
    } catch (const LimitExceeded& exceeded) {
      analysis.diagnostics.push_back(
          text::file_error(file.path.string(), "limit", exceeded.what()));
    }
  }

  library::Analysis analysis;
  std::optional<library::Executable> executable;
};

Grammar Grammar::from_file(const std::filesystem::path& path, const GrammarOptions& options) {
  return Grammar(std::make_shared<const Built>(library::GrammarFile{path, {}}, options));
}

Grammar Grammar::from_text(std::string text, const GrammarOptions& options) {
  return Grammar(
      std::make_shared<const Built>(library::GrammarFile{"<grammar>", std::move(text)}, options));
}

bool Grammar::ok() const { return built_->executable.has_value(); }

const std::vector<Diagnostic>& Grammar::diagnostics() const { return built_->analysis.diagnostics; }

Parser::Parser(const Grammar& grammar, Options options)
    : grammar_(grammar), session_(options, grammar.built_) {}

Result Parser::parse(runtime::detail::BorrowedText text) {
  const std::optional<library::Executable>& executable = grammar_.built_->executable;
  if (!executable) return runtime::detail::failure(Error::Kind::usage, "the grammar has errors");
  return executable->parse(text, session_);
}

}  // namespace readback

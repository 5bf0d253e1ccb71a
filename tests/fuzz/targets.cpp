#include "targets.hpp"

#include <sstream>

#include "convert/convert.hpp"
#include "readback/library/regex.hpp"
#include "readback/runtime/program.hpp"

namespace readback::fuzz {
namespace {

void check(const text::Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    const std::string shown = to_string(diagnostic);
    require(!diagnostic.place.file.empty() && !diagnostic.message.empty(),
            "a diagnostic has a place and a message:\n" + shown);
    require(runtime::detail::valid_length(shown) == shown.size() &&
                shown.find('\033') == std::string::npos,
            "a diagnostic is safe on a terminal:\n" + shown);
  }
}

/// What can be read is also written, in a notation that the length picks.
void try_reader(std::string_view text, std::optional<notation::Notation> notation) {
  using notation::Notation;
  library::Settings settings;
  settings.load.notation = notation;
  const library::Analysis analysis = analyse(text, settings, library::Stage::grammar);
  if (notation || analysis.verdict != library::Verdict::sound) return;
  constexpr Notation kWritten[] = {Notation::readback, Notation::iso, Notation::w3c, Notation::abnf,
                                   Notation::yacc};
  text::Diagnostics diagnostics;
  try {
    convert::write(*analysis.document, kWritten[text.size() % std::size(kWritten)], diagnostics);
  } catch (const text::Failure& failure) {
    diagnostics.push_back(failure.diagnostic());
  } catch (const LimitExceeded&) {
    return;
  }
  check(diagnostics);
}

void try_pattern(std::string_view pattern) {
  RegexOptions options;
  options.xml = pattern.starts_with("<!") || pattern.starts_with(' ');
  const RegexReport report = check_regex(pattern, options);
  check(report.diagnostics);
  require(report.verdict || !report.diagnostics.empty(), "a pattern gets a verdict or an error");
}

}  // namespace

library::Analysis analyse(std::string_view text, const library::Settings& settings,
                          library::Stage last) {
  // Zero bytes may be those of UTF-16, in which an import looks different.
  std::string narrow(text);
  std::erase(narrow, '\0');
  if (narrow.find("%import") != std::string::npos) return {};
  library::Analysis analysis = library::analyse({"g", std::string(text)}, settings, last);
  check(analysis.diagnostics);
  require((analysis.verdict == library::Verdict::sound) != text::has_errors(analysis.diagnostics),
          "a grammar is sound or has an error");
  return analysis;
}

std::string printed(const runtime::Result& result, std::string_view text) {
  std::ostringstream out;
  runtime::print(out, result.tree(), {runtime::Format::json, false});
  runtime::detail::report(result, "input", text, out);
  return out.str();
}

std::map<std::string, Target> targets() {
  std::map<std::string, Target> all{
      {"detection", [](std::string_view text) { try_reader(text, std::nullopt); }},
      {"pattern", try_pattern},
      {"pipeline", try_pipeline},
      {"generated", try_generated}};
  for (const auto& named : notation::notation_names()) {
    all[named.first] = [named](std::string_view text) { try_reader(text, named.second); };
  }
  return all;
}

}  // namespace readback::fuzz

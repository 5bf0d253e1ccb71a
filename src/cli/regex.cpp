#include "readback/library/regex.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <iostream>
#include <memory>
#include <optional>

#include "cli/command.hpp"
#include "cli/json.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

struct RegexRequest {
  std::optional<std::string> pattern;
  std::optional<std::string> file;
  RegexOptions options;
  bool json = false;
};

const char* growth_name(RegexGrowth growth) {
  constexpr const char* kNames[] = {"none", "finite", "polynomial", "exponential"};
  return kNames[static_cast<std::size_t>(growth)];
}

Json regex_as_json(const RegexReport& report) {
  const RegexVerdict verdict = report.verdict.value_or(RegexVerdict());
  const auto& pump = verdict.pump;
  Json json{
      {"strongly_unambiguous", verdict.strongly_unambiguous},
      {"weakly_unambiguous", verdict.weakly_unambiguous},
      {"epsilon_normal_form", verdict.epsilon_normal_form},
      {"star_normal_form", verdict.star_normal_form},
      {"deterministic", verdict.deterministic},
      {"growth", growth_name(verdict.growth)},
      {"degree", verdict.growth == RegexGrowth::polynomial ? Json(verdict.degree) : Json()},
      {"pump",
       pump ? Json{{"prefix", pump->prefix}, {"repeat", pump->repeat}, {"suffix", pump->suffix}}
            : Json()},
      {"witness", or_null(verdict.witness)},
      {"readings", verdict.readings},
      {"star_normal_pattern", verdict.star_normal_pattern},
      {"equivalent", or_null(verdict.equivalent)}};
  if (!report.verdict) std::fill(json.begin(), json.end(), Json());
  json["pattern"] = report.pattern;
  json["line"] = report.line;
  json["diagnostics"] = to_json(report.diagnostics);
  return json;
}

std::string as_literal(const std::string& word) { return text::visible(Json(word).dump()); }

std::string growth_in_words(const RegexVerdict& verdict) {
  std::string words = growth_name(verdict.growth);
  if (verdict.degree > 0) words += fmt::format(" of degree {}", verdict.degree);
  if (const auto& pump = verdict.pump) {
    words += ": ";
    if (!pump->prefix.empty()) words += as_literal(pump->prefix) + ", then ";
    words += as_literal(pump->repeat) + " again and again";
    if (!pump->suffix.empty()) words += ", then " + as_literal(pump->suffix);
  }
  return words;
}

void print_regex_verdict(const RegexVerdict& verdict, std::string_view indent) {
  const auto row = [&](std::string_view name, std::string_view value) {
    std::cout << fmt::format("{}{:<22}{}\n", indent, name, value);
  };
  const auto yes_or_no = [](bool holds) { return holds ? "yes" : "no"; };
  row("strongly unambiguous",
      verdict.witness ? "no: " + as_literal(*verdict.witness) + " has two readings" : "yes");
  row("weakly unambiguous", yes_or_no(verdict.weakly_unambiguous));
  row("deterministic", yes_or_no(verdict.deterministic));
  row("ε-normal form", yes_or_no(verdict.epsilon_normal_form));
  row("star normal form", verdict.star_normal_form
                              ? "yes"
                              : "no: that is " + text::visible(verdict.star_normal_pattern));
  row("growth", growth_in_words(verdict));
  if (verdict.witness) {
    row("unambiguous rewrite", text::visible(verdict.equivalent.value_or("none found")));
  }
}

/// In a file each verdict stands under `place` and its pattern.
ExitStatus print_regex(const RegexReport& report, bool json, const std::string& place) {
  if (json) print_json(regex_as_json(report));
  if (!json || !report.verdict) print(report.diagnostics);
  if (!report.verdict) return kTrouble;
  if (!json) {
    if (!place.empty()) std::cout << text::visible(place + ": " + report.pattern) << '\n';
    print_regex_verdict(*report.verdict, place.empty() ? "" : "  ");
  }
  return report.verdict->strongly_unambiguous ? kSuccess : kFinding;
}

ExitStatus run_regex(const RegexRequest& request) {
  if (request.pattern.has_value() == request.file.has_value()) {
    reject("give either a PATTERN or --file; a pattern that starts with \"-\" goes after \"--\"");
  }
  if (request.pattern) {
    return print_regex(check_regex(*request.pattern, request.options), request.json, "");
  }
  const std::string name = runtime::detail::name_of_input(*request.file);
  runtime::detail::InputReader reader;
  const std::optional<std::string_view> content = reader.read(*request.file);
  if (!content) return runtime::detail::complain(name, reader.fault());
  ExitStatus worst = kSuccess;
  check_regex_lines(name, std::string(*content), request.options, [&](const RegexReport& report) {
    const std::string place = fmt::format("{}:{}", name, report.line);
    worst = std::max(worst, print_regex(report, request.json, place));
  });
  return worst;
}

}  // namespace

Command regex_command(CLI::App& program) {
  const auto request = std::make_shared<RegexRequest>();
  CLI::App& app = *program.add_subcommand(
      "regex", "Say whether a regular expression is ambiguous, where, and how badly");
  app.add_option_function<std::string>(
      "PATTERN", [request](const std::string& pattern) { request->pattern = pattern; },
      "In the syntax that PCRE and ECMAScript share; after -- if it starts with -");
  app.add_option_function<std::string>(
         "-f,--file", [request](const std::string& file) { request->file = file; },
         "Check each line of FILE instead; - is standard input")
      ->option_text("FILE");
  CLI::Option* const ignore_case =
      app.add_flag("-i,--ignore-case", request->options.ignore_case, "Ignore case, like (?i)");
  app.add_flag("--xml", request->options.xml, "Read XML content models, such as (a, (b | c)*)")
      ->excludes(ignore_case);
  app.add_flag("--json", request->json, "Print one line of JSON for each pattern");
  app.footer("Example:\n  readback regex '^(\\w+\\s?)*$'");
  return {&app, [request] { return run_regex(*request); }};
}

}  // namespace readback::cli

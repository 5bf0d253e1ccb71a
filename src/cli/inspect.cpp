#include <fmt/format.h>

#include <algorithm>
#include <iostream>
#include <memory>
#include <optional>
#include <string_view>

#include "cli/grammar_options.hpp"
#include "cli/progress.hpp"
#include "inspect/views.hpp"
#include "report/report.hpp"
#include "text/output.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

struct InspectOptions;

/// What `--show` can name.
struct Topic {
  enum class Needs : std::uint8_t {
    grammar,  ///< only for railroad, which is a picture and has no view
    representation,
    textbook_rules,  ///< the same, but BNF is taken as it stands unless the options say otherwise
    lr_parser,
  };

  const char* name;
  const char* help;
  Needs needs;
  bool is_graph;
  bool is_by_rule;
  inspect::View (*view)(inspect::Subject&, const InspectOptions&);
};

enum class ViewFormat : std::uint8_t { text, json, dot, svg };

struct InspectOptions {
  const CLI::App* app = nullptr;
  GrammarOptions grammar;
  const Topic* topic = nullptr;
  std::optional<ViewFormat> format;
  std::optional<std::string> rule;
  std::optional<std::string> output;
  bool contexts = false;
};

template <inspect::View (*view)(inspect::Subject&)>
inspect::View without_options(inspect::Subject& subject, const InspectOptions&) {
  return view(subject);
}

/// The settings' k is only a bound if the method is automatic.
std::uint32_t exact_k(const InspectOptions& options, const library::Settings& settings) {
  return options.app->count("-k") > 0 ? settings.construction.k : 1;
}

inspect::View show_sets(inspect::Subject& subject, const InspectOptions& options) {
  const std::uint32_t k = exact_k(options, subject.settings);
  if (k == 0) reject("--show sets needs a -k of 1 or more");
  return inspect::sets_view(subject, k);
}

inspect::View show_machine(inspect::Subject& subject, const InspectOptions& options) {
  return inspect::machine_view(subject, options.contexts);
}

inspect::View show_readback(inspect::Subject& subject, const InspectOptions&) {
  if (subject.analysis.right_parts == cfg::RightParts::plain) {
    reject("plain rules are reduced at once, and have no readback automata");
  }
  return inspect::readback_view(subject);
}

constexpr Topic kTopics[] = {
    {"automata", "the automaton of each right part", Topic::Needs::representation, true, true,
     without_options<inspect::automata_view>},
    {"subgrammars", "the plain productions that these become", Topic::Needs::representation, false,
     true, without_options<inspect::subgrammars_view>},
    {"sets", "nullable, FIRST and FOLLOW", Topic::Needs::representation, false, true, show_sets},
    {"machine", "the LR machine, with its items or right contexts", Topic::Needs::lr_parser, true,
     true, show_machine},
    {"tables", "ACTION and GOTO; with --method ll, the predictive table", Topic::Needs::lr_parser,
     false, true, without_options<inspect::tables_view>},
    {"predictive", "the LL(1) table", Topic::Needs::textbook_rules, false, true,
     without_options<inspect::predictive_view>},
    {"readback", "the automata that read a handle back", Topic::Needs::lr_parser, true, true,
     show_readback},
    {"classes", "which of LL(1), LR(0), ..., LR(2) the grammar is in", Topic::Needs::textbook_rules,
     false, false, without_options<inspect::classes_view>},
    {"scanner", "the automaton of the tokens", Topic::Needs::representation, true, false,
     without_options<inspect::scanner_view>},
    {"sizes", "states, actions and table bytes", Topic::Needs::lr_parser, false, false,
     without_options<inspect::sizes_view>},
    {"railroad", "the diagram of --rule, or of the start rule, as SVG", Topic::Needs::grammar,
     false, true, nullptr}};

/// Rejects an option that is given, unless it goes with the topic.
void require(const InspectOptions& options, bool Topic::*property, const char* option) {
  if (options.topic->*property) return;
  std::vector<std::string> names;
  for (const Topic& topic : kTopics) {
    if (topic.*property) names.emplace_back(topic.name);
  }
  reject(fmt::format("{} goes with --show {}", option, text::listed(names, "or")));
}

Symbol rule_named(const grammar::Grammar& grammar, const std::string& name) {
  std::vector<std::string> names;
  names.reserve(grammar.rules.size());
  for (const Symbol rule : grammar.rule_symbols()) {
    if (grammar.name(rule) == name) return rule;
    names.push_back(grammar.name(rule));
  }
  reject(fmt::format("the parser has no rule {}{}", text::visible(name),
                     text::did_you_mean(name, names)));
}

/// The topic that the options ask for. It and `settings` are made to fit each other.
const Topic& settled_topic(const InspectOptions& options, library::Settings& settings) {
  const Topic& predictive =
      *std::ranges::find(kTopics, std::string_view("predictive"), &Topic::name);
  const bool is_table = options.topic->name == std::string_view("tables");
  const Topic& topic = settings.predictive && is_table ? predictive : *options.topic;
  if (settings.predictive && topic.needs == Topic::Needs::lr_parser) {
    reject(fmt::format("--method ll builds no LR machine, which --show {} needs", topic.name));
  }
  if (&topic == &predictive) {
    if (!settings.predictive && settings.construction.method != lr::Method::automatic) {
      reject("--show predictive goes with --method ll");
    }
    if (exact_k(options, settings) != 1) reject("--show predictive goes with -k 1");
    settings.predictive = true;
  }
  return topic;
}

library::Analysis analysed_for(const Topic& topic, const InspectOptions& options,
                               library::Settings& settings) {
  const library::Stage last = topic.needs == Topic::Needs::lr_parser
                                  ? library::Stage::parser
                                  : library::Stage::representation;
  library::Analysis analysis = library::analyse({options.grammar.path(), {}}, settings, last);
  const CLI::Option& given = *options.app->get_option("--right-parts");
  const auto is_plain = [](const grammar::Rule& rule) { return cfg::is_bnf(rule) && !rule.flat; };
  if (topic.needs == Topic::Needs::textbook_rules && analysis.representation &&
      (given.empty() || given.results().back() == "auto") &&
      std::ranges::all_of(analysis.grammar->rules, is_plain)) {
    analysis.right_parts = settings.right_parts = cfg::RightParts::plain;
    analysis.representation = settings.predictive
                                  ? ll::represent(*analysis.grammar, analysis.right_parts)
                                  : cfg::represent(*analysis.grammar, analysis.right_parts);
  }
  return analysis;
}

/// The view in its format, or else what stood in the way.
std::optional<std::string> inspected(const InspectOptions& options, text::Diagnostics& obstacles) {
  ProgressLine progress;
  library::Settings settings = options.grammar.settings();
  settings.budget.progress = progress.callback();
  settings.check_directives = false;
  const Topic& topic = settled_topic(options, settings);
  const library::Analysis analysis = analysed_for(topic, options, settings);
  if (analysis.verdict == library::Verdict::failed) {
    obstacles = analysis.diagnostics;
    return std::nullopt;
  }
  inspect::Subject subject(analysis, settings,
                           options.rule ? rule_named(*analysis.grammar, *options.rule) : Symbol());
  try {
    const inspect::View view = topic.view(subject, options);
    if (options.format == ViewFormat::json) return inspect::to_json(view);
    return options.format == ViewFormat::dot ? inspect::to_dot(view) : inspect::to_text(view);
  } catch (const LimitExceeded& exceeded) {
    obstacles.push_back(text::file_error(options.grammar.path(), "limit", exceeded.what()));
    return std::nullopt;
  }
}

std::optional<std::string> railroad(const InspectOptions& options, text::Diagnostics& obstacles) {
  const library::Analysis analysis = options.grammar.analyse(library::Stage::grammar);
  if (analysis.verdict == library::Verdict::failed) {
    obstacles = analysis.diagnostics;
    return std::nullopt;
  }
  const grammar::Grammar& grammar = *analysis.grammar;
  return report::write_railroad(analysis, options.rule.value_or(grammar.name(grammar.start)));
}

ExitStatus run_inspect(const InspectOptions& options) {
  const bool is_railroad = options.topic->needs == Topic::Needs::grammar;
  if (options.format && is_railroad != (options.format == ViewFormat::svg)) {
    reject(is_railroad ? "--show railroad writes only SVG"
                       : "--format svg goes with --show railroad");
  }
  if (options.format == ViewFormat::dot) require(options, &Topic::is_graph, "--format dot");
  if (options.rule) require(options, &Topic::is_by_rule, "--rule");
  if (options.contexts && options.topic->view != show_machine) {
    reject("--contexts goes with --show machine");
  }
  text::Diagnostics obstacles;
  const std::optional<std::string> result =
      is_railroad ? railroad(options, obstacles) : inspected(options, obstacles);
  print(obstacles);
  if (!result) return kTrouble;
  if (options.output && *options.output != "-") {
    text::write_atomically({{*options.output, *result}});
  } else {
    std::cout << *result;
  }
  return kSuccess;
}

}  // namespace

Command inspect_command(CLI::App& program) {
  const auto options = std::make_shared<InspectOptions>();
  CLI::App& app = *program.add_subcommand(
      "inspect", "Show a grammar's automata, sets, machine, tables or classes");
  options->app = &app;
  options->grammar.add_reading(app);
  std::vector<std::pair<std::string, const Topic*>> topics;
  std::string footer = "WHAT is one of:\n";
  for (const Topic& topic : kTopics) {
    topics.emplace_back(topic.name, &topic);
    footer += fmt::format("  {:13}{}\n", topic.name, topic.help);
  }
  add_choice(app, "--show", options->topic, topics, "What to show; see below")
      ->required()
      ->option_text("WHAT");
  CLI::Option* const format = add_choice<std::optional<ViewFormat>, ViewFormat>(
      app, "--format", options->format,
      {{"text", ViewFormat::text},
       {"json", ViewFormat::json},
       {"dot", ViewFormat::dot},
       {"svg", ViewFormat::svg}},
      "For people, for programs, for Graphviz, or as a picture");
  app.add_flag_callback(
         "--json", [&chosen = options->format] { chosen = ViewFormat::json; },
         "The same as --format json")
      ->excludes(format)
      ->option_text(" ");
  app.add_option("--rule", options->rule, "Only what concerns this rule")->option_text("NAME");
  app.add_flag("--contexts", options->contexts, "Show a machine's right contexts, not its items");
  app.add_option("-o,--output", options->output, "Write to a file, not to standard output")
      ->option_text("FILE");
  options->grammar.add_construction(app);
  app.footer(footer +
             "\nExample:\n  readback inspect grammars/json.ebnf --show machine --format dot | dot "
             "-Tsvg > json.svg");
  return {&app, [options] { return run_inspect(*options); }};
}

}  // namespace readback::cli

#include <iostream>
#include <memory>
#include <string>
#include <vector>

#include "cli/encoding_option.hpp"
#include "cli/grammar_options.hpp"
#include "cli/in_order.hpp"
#include "cli/trace.hpp"
#include "library/executable.hpp"

namespace readback::cli {
namespace {

struct ParseOptions {
  GrammarOptions grammar;
  runtime::detail::ParseRequest request;
  EncodingOption encoding;
  bool trace = false;
};

std::vector<std::string> symbol_names(const library::Analysis& analysis) {
  const cfg::Grammar& grammar = *analysis.representation;
  std::vector<std::string> names;
  names.reserve(grammar.symbol_count());
  for (const Symbol symbol : IdRange<Symbol>(0, grammar.symbol_count())) {
    std::string& name = names.emplace_back(analysis.grammar->spelling(grammar.origin(symbol)));
    if (!grammar.is_visible(symbol))
      name += "." + std::to_string(grammar.nonterminal(symbol).state);
  }
  return names;
}

ExitStatus parse_all(runtime::detail::ParseRequest request, const library::Executable& executable) {
  namespace detail = runtime::detail;
  if (request.inputs.empty()) request.inputs.emplace_back("-");
  // Only a tree shows whether an input is ambiguous.
  const bool only_validates = request.format == "none" && executable.parts().wishes == nullptr;
  const ExitStatus status = run_in_order(request.inputs.size(), [&]() -> Job {
    return [&, session = detail::Session(request.options),
            reader = std::make_shared<detail::InputReader>()](std::size_t index, std::ostream& out,
                                                              std::ostream& errors) mutable {
      const auto parse = [&](std::string_view text) {
        return only_validates && executable.validate(text, session)
                   ? runtime::Result({}, {}, {})
                   : executable.parse(text, session);
      };
      return detail::parse_input(request, request.inputs[index], *reader, parse, out, errors);
    };
  });
  return std::cout ? status : detail::complain("<stdout>", "cannot write the tree");
}

ExitStatus parse_with_trace(runtime::detail::ParseRequest request,
                            const library::Analysis& analysis,
                            const library::Executable& executable) {
  const std::vector<std::string> names = symbol_names(analysis);
  const bool as_json = request.format == "json";
  if (as_json) request.format = "none";  // the tree shares its line with the trace
  // A trace of LR ends at the first error, and one of LL shows panic mode.
  runtime::detail::Session session({.stop_at_first_error = !analysis.table});
  return runtime::detail::parse_inputs(request, [&](std::string_view text) {
    runtime::Result result = executable.parse(text, session);
    const Replay replay = [&](const library::TraceSink& sink) {
      library::trace(analysis, executable, names, text, sink);
    };
    if (as_json) {
      print_traced_json(replay, result.tree(), request.flat);
    } else {
      print_trace(replay);
      if (request.format == "tree" && result.ok()) std::cout << '\n';
    }
    return result;
  });
}

ExitStatus run_parse(const ParseOptions& options) {
  const library::Analysis analysis = options.grammar.analyse();
  if (const ExitStatus status = print_faults(analysis); status != kSuccess) return status;
  if (analysis.has_conflicts()) {
    if (options.trace)
      reject("--trace needs a deterministic parser, and the grammar has conflicts");
    if (!analysis.grammar->allows_conflicts && !options.grammar.asks_for_glr()) {
      tell(options.grammar.path(), "note",
           "the grammar has conflicts, so GLR parses it; `readback check` explains them");
    }
  }
  const library::Executable executable(analysis);
  runtime::detail::ParseRequest request = options.request;
  request.decoder = options.encoding.decoder(*analysis.grammar);
  return options.trace ? parse_with_trace(request, analysis, executable)
                       : parse_all(request, executable);
}

}  // namespace

Command parse_command(CLI::App& program) {
  const auto options = std::make_shared<ParseOptions>();
  CLI::App& app = *program.add_subcommand(
      "parse", "Parse input at once, with no C++ compiler, and print its tree");
  options->grammar.just_parse();
  options->grammar.add_reading(app);
  app.add_option("INPUT", options->request.inputs, "Files to parse; standard input if none or -")
      ->option_text("...");
  add_choice(app, "--format", options->request.format,
             {{"tree", "tree"}, {"json", "json"}, {"dot", "dot"}, {"none", "none"}},
             "An indented view, one line of JSON an input, a graph, or only the verdict");
  app.add_flag("--flat", options->request.flat, "Print only rules and tokens");
  app.add_flag("--first-error", options->request.options.stop_at_first_error,
               "Stop at the first error, instead of repairing the input");
  options->encoding.add_to(app);
  app.add_flag("--trace", options->trace, "Print the stack, the input and the action of each step");
  options->grammar.add_construction(app);
  app.footer("Example:\n  echo '[1, true]' | readback parse grammars/json.ebnf");
  return {&app, [options] { return run_parse(*options); }};
}

}  // namespace readback::cli

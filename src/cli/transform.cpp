#include "transform/transform.hpp"

#include <memory>

#include "cli/rewriting.hpp"
#include "notation/native_writer.hpp"

namespace readback::cli {
namespace {

struct TransformOptions : RewritingOptions {
  transform::Steps steps{false, false};
};

ExitStatus run_transform(const TransformOptions& options) {
  const bool chosen = options.steps.left_recursion || options.steps.common_prefixes;
  return options.run(notation::Notation::readback, [&](const auto& document, auto& warnings) {
    return notation::write_native(transform::rewrite(document, options.grammar.settings().start,
                                                     chosen ? options.steps : transform::Steps(),
                                                     warnings));
  });
}

}  // namespace

Command transform_command(CLI::App& program) {
  const auto options = std::make_shared<TransformOptions>();
  CLI::App& app = *program.add_subcommand(
      "transform", "Remove left recursion, factor common prefixes, and print the grammar");
  options->add_to(app);
  app.add_flag("--left-recursion", options->steps.left_recursion, "Only remove left recursion");
  app.add_flag("--left-factor", options->steps.common_prefixes, "Only factor common prefixes");
  app.footer(
      "Example:\n  readback transform sums.ebnf -o predictive.ebnf\n"
      "  readback check predictive.ebnf --method ll");
  return {&app, [options] { return run_transform(*options); }};
}

}  // namespace readback::cli

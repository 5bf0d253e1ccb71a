#include "convert/convert.hpp"

#include <memory>

#include "cli/rewriting.hpp"

namespace readback::cli {
namespace {

struct ConvertOptions : RewritingOptions {
  notation::Notation target = notation::Notation::readback;
};

ExitStatus run_convert(const ConvertOptions& options) {
  return options.run(options.target, [&](grammar::Document document, text::Diagnostics& warnings) {
    if (const auto start = options.grammar.settings().start) {
      std::erase_if(document.starts,
                    [&](const grammar::Name& name) { return name.text == *start; });
      document.starts.insert(document.starts.begin(), {*start, {}});
    }
    return convert::write(document, options.target, warnings);
  });
}

}  // namespace

Command convert_command(CLI::App& program) {
  using notation::Notation;
  const auto options = std::make_shared<ConvertOptions>();
  CLI::App& app = *program.add_subcommand("convert", "Write a grammar in another notation");
  options->add_to(app);
  add_choice(app, "--to", options->target,
             {{"readback", Notation::readback},
              {"iso", Notation::iso},
              {"w3c", Notation::w3c},
              {"abnf", Notation::abnf},
              {"yacc", Notation::yacc}},
             "The notation to write")
      ->required();
  app.footer("Example:\n  readback convert json.ebnf --to yacc -o json.y");
  return {&app, [options] { return run_convert(*options); }};
}

}  // namespace readback::cli

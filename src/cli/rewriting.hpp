// What the commands that write a grammar share.
#pragma once

#include <optional>
#include <string>

#include "cli/grammar_options.hpp"

namespace readback::cli {

struct RewritingOptions {
  GrammarOptions grammar;
  std::optional<std::string> output;

  void add_to(CLI::App& app);
  bool has_file() const { return output && *output != "-"; }

  /// Hands out what `write` makes of the grammar, once that has been read back without an error.
  ExitStatus run(
      notation::Notation notation,
      const std::function<std::string(const grammar::Document&, text::Diagnostics&)>& write) const;
};

}  // namespace readback::cli

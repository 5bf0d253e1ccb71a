// How the input to a parser is encoded.
#pragma once

#include <optional>
#include <string>

#include "cli/command.hpp"
#include "grammar/grammar.hpp"

namespace readback::cli {

class EncodingOption {
 public:
  void add_to(CLI::App& app);

  /// Rejects a name that is unknown, or of no use for this grammar.
  runtime::detail::Decoder decoder(const grammar::Grammar& grammar) const;

 private:
  std::optional<std::string> name_;
};

}  // namespace readback::cli

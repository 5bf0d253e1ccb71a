// The grammar argument and the options that say how to read it and what to build.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "cli/command.hpp"
#include "library/pipeline.hpp"

namespace readback::cli {

class GrammarOptions {
 public:
  /// Adds the argument, and the options that say how to read it.
  void add_reading(CLI::App& app);
  /// Adds the options that choose a construction.
  void add_construction(CLI::App& app);

  /// For a command that prints no warnings.
  void spare_warnings() { settings_.check_directives = false; }

  const std::string& path() const { return path_; }
  library::Settings settings() const;

  /// Shows progress on a terminal if it takes long.
  library::Analysis analyse(library::Stage last = library::Stage::parser) const;

 private:
  std::string path_;
  library::Settings settings_;
  std::vector<std::string> import_paths_;
  std::optional<lr::Method> method_ = lr::Method::automatic;  ///< none for `ll`
  std::optional<lr::MachineKind> machine_;
  std::optional<std::uint32_t> k_;
};

ExitStatus status_of(library::Verdict verdict);

}  // namespace readback::cli

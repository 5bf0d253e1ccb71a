// The grammar argument and the options that say how to read it and what to build.
#pragma once

#include <cstdint>
#include <deque>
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

  /// For a command that prints no warnings, and lets GLR take what conflicts `auto` leaves.
  void just_parse() { just_parses_ = true; }
  bool asks_for_glr() const { return method_.driver == Driver::general; }

  const std::string& path() const { return path_; }
  library::Settings settings() const;

  /// Shows progress on a terminal if it takes long.
  library::Analysis analyse(library::Stage last = library::Stage::parser) const;

  /// One analysis for each start rule that the grammar names, or for the one that the user does.
  /// It stops after the first that is not sound, and only the first has warnings.
  std::deque<library::Analysis> analyse_each_start() const;

 private:
  enum class Driver : std::uint8_t { deterministic, predictive, general };
  struct MethodChoice {
    lr::Method lookahead = lr::Method::automatic;
    Driver driver = Driver::deterministic;
  };

  library::Analysis analyse(library::Settings settings, library::Stage last) const;

  std::string path_;
  library::Settings settings_;
  std::vector<std::string> import_paths_;
  bool just_parses_ = false;
  MethodChoice method_;
  std::optional<lr::MachineKind> machine_;
  std::optional<std::uint32_t> k_;
};

ExitStatus status_of(library::Verdict verdict);

/// For a command that only uses the parser. Of a sound grammar it prints just the warnings about
/// its characters.
ExitStatus print_faults(const library::Analysis& analysis);

}  // namespace readback::cli

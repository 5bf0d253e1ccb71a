// What the commands share. Each has a file of its own, and main.cpp lists them.
#pragma once

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <functional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "readback/runtime/program.hpp"
#include "text/report.hpp"

namespace readback::cli {

using runtime::detail::ExitStatus;
using runtime::detail::kFinding;
using runtime::detail::kSuccess;
using runtime::detail::kTrouble;

/// A command's part of the command line, and what to do once that is parsed.
struct Command {
  CLI::App* app;
  std::function<ExitStatus()> run;
};

Command check_command(CLI::App& program);
Command parse_command(CLI::App& program);
Command generate_command(CLI::App& program);
Command regex_command(CLI::App& program);
Command transform_command(CLI::App& program);
Command inspect_command(CLI::App& program);
Command report_command(CLI::App& program);
Command sample_command(CLI::App& program);
Command init_command(CLI::App& program);
Command convert_command(CLI::App& program);

/// An option that takes one of some words. If `target` has one of their values, it is the default.
template <class Target, class Value = Target>
CLI::Option* add_choice(CLI::App& app, const std::string& name, Target& target,
                        std::vector<std::pair<std::string, Value>> choices,
                        const std::string& help) {
  std::vector<std::string> words;
  std::string spelled;
  for (const auto& choice : choices) {
    words.push_back(choice.first);
    spelled += (spelled.empty() ? "" : "|") + choice.first;
  }
  const auto assign = [&target, choices](const std::string& word) {
    for (const auto& choice : choices) {
      if (choice.first == word) target = choice.second;
    }
  };
  return app.add_option_function<std::string>(name, assign, help)
      ->check(CLI::IsMember(words).description(""))
      ->option_text(spelled);
}

/// Stops the command with a usage error.
[[noreturn]] void reject(const std::string& message);

/// Prints to standard error.
void print(const text::Diagnostics& diagnostics);

/// Prints a note or a warning about a file as a whole.
void tell(std::string_view file, std::string_view severity, std::string_view message);

}  // namespace readback::cli

#include <csignal>
#include <exception>
#include <iostream>
#include <new>
#include <vector>

#include "cli/command.hpp"
#include "text/words.hpp"

namespace readback::cli {
namespace {

int run_command_line(int argc, char** argv) {
  CLI::App program("Readback makes a fast C++ parser of the EBNF that a report prints.",
                   "readback");
  program.set_version_flag("--version", "readback " READBACK_VERSION);
  program.require_subcommand(1);
  program.get_formatter()->label("SUBCOMMAND", "COMMAND");
  program.group("Commands");
  program.footer(
      "`readback COMMAND --help` tells more. The exit status is 0 if all is well, 1 for a finding\n"
      "(a conflict, an ambiguity, a syntax error in the input), and 2 if the job could not be "
      "done.");
  const std::vector<Command> commands{check_command(program),    parse_command(program),
                                      generate_command(program), init_command(program),
                                      convert_command(program),  inspect_command(program),
                                      report_command(program),   sample_command(program),
                                      regex_command(program),    transform_command(program)};

  std::vector<std::string> names;
  names.reserve(commands.size());
  for (const Command& command : commands) names.push_back(command.app->get_name());
  if (argc < 2) {
    std::cerr << program.help();
    return kTrouble;
  }
  if (argv[1][0] != '-' && std::ranges::find(names, argv[1]) == names.end()) {
    const std::string suggestion = text::did_you_mean(argv[1], names);
    reject(text::visible(argv[1]) + " is no command" +
           (suggestion.empty() ? "; there are " + text::listed(names, "and") : suggestion));
  }
  try {
    program.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    if (error.get_exit_code() == 0) return program.exit(error);
    reject(text::visible(error.what()) + "; see --help");
  }
  const ExitStatus status = std::ranges::find_if(commands, [](const Command& command) {
                              return command.app->parsed();
                            })->run();
  if (status != kTrouble && !std::cout.flush()) {
    return runtime::detail::complain("<stdout>", "cannot write the output");
  }
  return status;
}

}  // namespace
}  // namespace readback::cli

int main(int argc, char** argv) {
  using readback::runtime::detail::complain;
  std::signal(SIGXFSZ, SIG_IGN);  // A write past a quota fails like one to a full disk.
  try {
    return readback::cli::run_command_line(argc, argv);
  } catch (const readback::text::Failure& failure) {
    readback::cli::print({failure.diagnostic()});
    return readback::cli::kTrouble;
  } catch (const std::bad_alloc&) {
    return complain("readback", "there is not enough memory");
  } catch (const std::exception& exception) {
    return complain("readback", exception.what());
  }
}

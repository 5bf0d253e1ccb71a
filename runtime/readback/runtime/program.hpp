// The program that `readback parse` is, and that `readback generate --main` writes.
#ifndef READBACK_RUNTIME_PROGRAM_HPP
#define READBACK_RUNTIME_PROGRAM_HPP

#include <algorithm>
#include <cerrno>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <iostream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include "print.hpp"
#include "result.hpp"

namespace readback::runtime::detail {

enum ExitStatus : int { kSuccess = 0, kFinding = 1, kTrouble = 2 };

/// Whether standard error is a terminal that can redraw a line.
inline bool errors_on_terminal() {
#if __has_include(<unistd.h>)
  const char* const terminal = std::getenv("TERM");
  return isatty(STDERR_FILENO) != 0 && (terminal == nullptr || std::strcmp(terminal, "dumb") != 0);
#else
  return false;
#endif
}

inline bool errors_in_colour() {
  const char* const refusal = std::getenv("NO_COLOR");
  return errors_on_terminal() && (refusal == nullptr || *refusal == '\0');
}

inline ExitStatus complain(std::string_view subject, std::string_view message) {
  std::cerr << headline(subject, 0, 0, "error", message, errors_in_colour());
  return kTrouble;
}

/// A whole file, or for "-" standard input. On failure `errno` says why.
inline std::optional<std::string> read_input(const std::string& path) {
  std::FILE* const file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  if (file == nullptr) return std::nullopt;
  std::string text;
  char block[1 << 16];
  // One block over the limit is enough for the parser to refuse the input.
  while (text.size() <= UINT32_MAX) {
    const std::size_t count = std::fread(block, 1, sizeof block, file);
    if (count == 0) break;
    text.append(block, count);
  }
  const bool failed = std::ferror(file) != 0;
  const int reason = errno;
  if (file != stdin) std::fclose(file);
  errno = reason;
  if (failed) return std::nullopt;
  return text;
}

struct ParseRequest {
  std::vector<std::string> inputs;
  std::string format = "tree";
  bool flat = false;
};

inline ExitStatus report(const Result& result, std::string_view name, std::string_view text) {
  for (const Error& error : result.ok() ? result.warnings() : result.errors()) {
    if (error.kind == Error::Kind::limit || error.kind == Error::Kind::usage)
      return complain(name, error.message);
    const std::size_t line_start = line_at(text, error.span.begin).start;
    std::cerr << headline(name, error.line, error.column, result.ok() ? "warning" : "error",
                          error.message, errors_in_colour())
              << excerpt(text, line_start, error.span.begin, error.span.end);
  }
  return result.ok() ? kSuccess : kFinding;
}

/// Parses and prints each input. `parse` takes a text and gives a Result.
template <class Parse>
ExitStatus parse_inputs(ParseRequest request, Parse parse) {
  if (request.inputs.empty()) request.inputs.emplace_back("-");
  ExitStatus status = kSuccess;
  for (const std::string& path : request.inputs) {
    const std::string name = path == "-" ? "<stdin>" : path;
    const std::optional<std::string> text = read_input(path);
    if (!text) {
      status = complain(name, std::string("cannot read it: ") + std::strerror(errno));
      continue;
    }
    const Result result = parse(*text);
    if (request.format != "none") {
      print(std::cout, result.tree(),
            {request.format == "json" ? Format::json : Format::tree, request.flat});
    }
    status = std::max(status, report(result, name, *text));
    if (!std::cout.flush()) return complain("<stdout>", "cannot write the tree");
  }
  return status;
}

template <class Parser>
int run_program(int argc, char** argv) {
  constexpr std::string_view kUsage =
      " [--format tree|json|none] [--flat] [--start RULE] [INPUT...]\n"
      "Parses each INPUT, or standard input, and prints its tree.\n";
  const std::vector<std::string> words(argv, argv + argc);
  ParseRequest request;
  std::optional<std::string> start;
  bool options_ended = false;
  for (std::size_t i = 1; i < words.size(); ++i) {
    const std::string& word = words[i];
    if (options_ended || word == "-" || !word.starts_with('-')) {
      request.inputs.push_back(word);
    } else if (word == "--") {
      options_ended = true;
    } else if (word == "--flat") {
      request.flat = true;
    } else if (const std::string name = word.substr(0, word.find('='));
               name == "--format" || name == "--start") {
      const std::string value = name != word         ? word.substr(name.size() + 1)
                                : ++i < words.size() ? words[i]
                                                     : "";
      (name == "--format" ? request.format : start.emplace()) = value;
    } else if (word == "--help" || word == "-h") {
      std::cout << "Usage: " << words[0] << kUsage;
      return kSuccess;
    } else {
      return complain(words[0], "unknown option " + word + "; try --help");
    }
  }
  if (request.format != "tree" && request.format != "json" && request.format != "none") {
    return complain(words[0], "--format takes tree, json or none");
  }
  Parser parser;
  return parse_inputs(request, [&](std::string_view text) {
    return start ? parser.parse_from(*start, text) : parser.parse(text);
  });
}

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_PROGRAM_HPP

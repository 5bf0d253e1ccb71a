// The program that `readback parse` is, and that `readback generate --main` writes.
#ifndef READBACK_RUNTIME_PROGRAM_HPP
#define READBACK_RUNTIME_PROGRAM_HPP

#include <algorithm>
#include <cstdlib>
#include <cstring>
#include <functional>
#include <iostream>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#if __has_include(<unistd.h>)
#include <unistd.h>
#endif

#include "diagnose.hpp"
#include "input.hpp"
#include "print.hpp"
#include "transcode.hpp"

// Microsoft's library deprecates parts of standard C.
#ifdef _MSC_VER
#pragma warning(push)
#pragma warning(disable : 4996)
#endif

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

inline ExitStatus complain(std::string_view subject, std::string_view message,
                           std::ostream& errors = std::cerr) {
  errors << headline(subject, 0, 0, "error", message, errors_in_colour());
  return kTrouble;
}

/// Gives nothing for bytes that are to be parsed as they are. Empty for a grammar over bytes.
using Decoder = std::function<std::optional<Transcoded>(std::string_view)>;

struct ParseRequest {
  std::vector<std::string> inputs;
  std::string format = "tree";
  bool flat = false;
  Options options;
  Decoder decoder;
};

inline ExitStatus report(const Result& result, std::string_view name, std::string_view text,
                         std::ostream& errors) {
  const auto tell = [&](const auto& remark, std::string_view severity) {
    const auto [begin, end] = remark.span;
    errors << headline(name, remark.line, remark.column, severity, remark.message,
                       errors_in_colour())
           << excerpt(text, visible_line_start(text, begin), begin, end);
  };
  for (const Error& error : result.ok() ? result.warnings() : result.errors()) {
    if (error.kind == Error::Kind::limit || error.kind == Error::Kind::usage)
      return complain(name, error.message, errors);
    tell(error, result.ok() ? "warning" : "error");
    for (const Note& note : error.notes) tell(note, "note");
  }
  return result.ok() ? kSuccess : kFinding;
}

/// Reads and decodes one input. `use` takes its name and its text, and gives the status.
template <class Use>
ExitStatus with_input(const std::string& path, InputReader& reader, const Decoder& decoder,
                      std::ostream& errors, Use use) {
  const std::string name = name_of_input(path);
  const std::optional<std::string_view> bytes = reader.read(path);
  if (!bytes) return complain(name, reader.fault(), errors);
  const std::optional<Transcoded> decoded = decoder ? decoder(*bytes) : std::nullopt;
  const std::string_view text = decoded ? decoded->text : *bytes;
  if (decoded && !decoded->fault.empty()) {
    const Error error{Error::Kind::syntax, {text.size(), text.size()}, 1, 1, decoded->fault, {}};
    return report(Result({}, located({error}, text), {}), name, text, errors);
  }
  const ExitStatus status = use(name, text);
  if (const char* const wide = unmarked_utf16(text); wide && decoder && status == kFinding) {
    errors << headline(name, 0, 0, "note",
                       std::string("this looks like ") + wide + " without a byte order mark",
                       errors_in_colour());
  }
  return status;
}

/// Parses and prints one input. `parse` takes a text and gives a Result.
template <class Parse>
ExitStatus parse_input(const ParseRequest& request, const std::string& path, InputReader& reader,
                       Parse& parse, std::ostream& out, std::ostream& errors) {
  const auto use = [&](const std::string& name, std::string_view text) {
    const Result result = parse(text);
    if (request.format != "none") {
      const Format drawn = request.format == "dot" ? Format::dot : Format::tree;
      print(out, result.tree(), {request.format == "json" ? Format::json : drawn, request.flat});
    }
    out.flush();
    return report(result, name, text, errors);
  };
  return with_input(path, reader, request.decoder, errors, use);
}

template <class Parse>
ExitStatus parse_inputs(ParseRequest request, Parse parse) {
  if (request.inputs.empty()) request.inputs.emplace_back("-");
  ExitStatus status = kSuccess;
  InputReader reader;
  for (const std::string& path : request.inputs) {
    status = std::max(status, parse_input(request, path, reader, parse, std::cout, std::cerr));
    if (!std::cout) return complain("<stdout>", "cannot write the tree");
  }
  return status;
}

template <class Parser>
int run_program(int argc, char** argv, bool reads_bytes = false) {
  constexpr std::string_view kUsage =
      " [--format tree|json|dot|none] [--flat] [--first-error] [--start RULE] [INPUT...]\n"
      "Parses each INPUT, or standard input, and prints its tree.\n";
  const std::vector<std::string> words(argv, argv + argc);
  ParseRequest request;
  if (!reads_bytes) request.decoder = from_marked_utf16;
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
    } else if (word == "--first-error") {
      request.options.stop_at_first_error = true;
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
  if (request.format != "tree" && request.format != "json" && request.format != "dot" &&
      request.format != "none") {
    return complain(words[0], "--format takes tree, json, dot or none");
  }
  Parser parser(request.options);
  return parse_inputs(request, [&](std::string_view text) {
    return start ? parser.parse_from(*start, text) : parser.parse(text);
  });
}

}  // namespace readback::runtime::detail

#ifdef _MSC_VER
#pragma warning(pop)
#endif

#endif  // READBACK_RUNTIME_PROGRAM_HPP

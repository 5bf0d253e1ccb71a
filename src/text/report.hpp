// Making diagnostics, and stopping with one.
#pragma once

#include <exception>
#include <string>
#include <utility>
#include <vector>

#include "readback/text/diagnostic.hpp"
#include "support/limits.hpp"
#include "text/source.hpp"

namespace readback::text {

using Diagnostics = std::vector<Diagnostic>;

inline Diagnostic error(Span span, std::string code, std::string message,
                        std::vector<Note> notes = {}) {
  return {Severity::error, std::move(code), std::move(message), span.place(), std::move(notes), {}};
}

inline Diagnostic warning(Span span, std::string code, std::string message,
                          std::vector<Note> notes = {}) {
  Diagnostic diagnostic = error(span, std::move(code), std::move(message), std::move(notes));
  diagnostic.severity = Severity::warning;
  return diagnostic;
}

/// An error about a file as a whole.
inline Diagnostic file_error(std::string file, std::string code, std::string message) {
  Diagnostic diagnostic = error({}, std::move(code), std::move(message));
  diagnostic.place.file = std::move(file);
  return diagnostic;
}

inline Note note(Span span, std::string message) { return {std::move(message), span.place()}; }
inline Note note(std::string message) { return {std::move(message), {}}; }

inline bool has_errors(const Diagnostics& diagnostics) {
  for (const Diagnostic& diagnostic : diagnostics) {
    if (diagnostic.severity == Severity::error) return true;
  }
  return false;
}

/// An error after which the stage at hand cannot go on.
class Failure : public std::exception {
 public:
  explicit Failure(Diagnostic diagnostic) : diagnostic_(std::move(diagnostic)) {}

  const Diagnostic& diagnostic() const { return diagnostic_; }
  const char* what() const noexcept override { return diagnostic_.message.c_str(); }

 private:
  Diagnostic diagnostic_;
};

[[noreturn]] inline void fail(Span span, std::string code, std::string message,
                              std::vector<Note> notes = {}) {
  throw Failure(error(span, std::move(code), std::move(message), std::move(notes)));
}

/// Does `work`, and lays any limit that it exceeds at the door of `span`.
template <class Work>
auto blame(Span span, Work work) {
  try {
    return work();
  } catch (const LimitExceeded& exceeded) {
    fail(span, "limit", exceeded.what());
  }
}

}  // namespace readback::text

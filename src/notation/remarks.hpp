// What a reader tells the user: the lines that it cannot read, and its guesses.
#pragma once

#include <cstddef>
#include <map>
#include <string>

#include "notation/readers.hpp"

namespace readback::notation {

class Remarks {
 public:
  explicit Remarks(const Reading& reading) : reading_(reading) {}

  /// A guess at damaged or doubtful text, or text of a rule that is skipped or reinterpreted. Those
  /// with one message make one warning.
  void guess(text::Span span, const std::string& message);

  /// A guess at the report's conventions. A binding has the last word on these, so they are only
  /// told if there is none.
  void assume(text::Span span, const std::string& message);

  /// Each line gets at most one. Those beyond a limit are dropped.
  void error(text::Span span, std::string message);

  /// Does `work`, and takes its failure for an error.
  template <class Work>
  void attempt(Work work) {
    if (has_given_up()) return;
    try {
      work();
    } catch (const text::Failure& failure) {
      add_error(failure.diagnostic());
    }
  }

  bool has_errors() const { return error_count_ > 0; }

  /// Hands all to the reading's diagnostics, in the order of their lines.
  void deliver();

 private:
  struct Guess {
    text::Span first;
    std::size_t others = 0;
  };

  bool has_given_up() const { return error_count_ >= limits::kReadingErrors; }
  void add_error(Diagnostic error);

  const Reading& reading_;
  std::map<std::string, Guess> guesses_;
  std::map<std::size_t, Diagnostic> errors_;  // by line
  std::size_t error_count_ = 0;
};

}  // namespace readback::notation

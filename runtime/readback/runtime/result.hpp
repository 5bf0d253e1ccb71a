// What a parse gives. Public.
#ifndef READBACK_RUNTIME_RESULT_HPP
#define READBACK_RUNTIME_RESULT_HPP

#include <cstdint>
#include <string>
#include <utility>
#include <vector>

#include "tree.hpp"

namespace readback::runtime {

struct Options {
  bool stop_at_first_error = false;  ///< and give no tree, instead of repairing the input
};

/// Another place that bears on an error.
struct Note {
  Span span;
  std::uint32_t line = 1;
  std::uint32_t column = 1;
  std::string message;
};

struct Error {
  /// A `limit` is an input of 4 GiB or more, a tree for which memory is short, or an input with
  /// too many readings. An `ambiguity` is only a warning.
  enum class Kind : std::uint8_t { syntax, limit, ambiguity, usage };

  Kind kind = Kind::syntax;
  Span span;
  std::uint32_t line = 1;
  std::uint32_t column = 1;  ///< in code points
  std::string message;
  std::vector<std::string> expected;  ///< the names of all tokens that could have come
  std::vector<Note> notes = {};
};

class Result {
 public:
  Result(Tree tree, std::vector<Error> errors, std::vector<Error> warnings)
      : tree_(std::move(tree)), errors_(std::move(errors)), warnings_(std::move(warnings)) {}
  explicit Result(Error error) { errors_.push_back(std::move(error)); }

  bool ok() const { return errors_.empty(); }
  const std::vector<Error>& errors() const { return errors_; }
  /// The first few places where the input is ambiguous, each with two readings.
  const std::vector<Error>& warnings() const { return warnings_; }
  /// After syntax errors, the tree of the repaired input.
  const Tree& tree() const { return tree_; }

 private:
  Tree tree_;
  std::vector<Error> errors_;
  std::vector<Error> warnings_;
};

}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_RESULT_HPP

// Messages about a grammar, as data.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace readback {

enum class Severity : std::uint8_t { warning, error };

struct Place {
  std::string file;
  std::uint32_t line = 0;    ///< from 1; 0 for the file as a whole
  std::uint32_t column = 0;  ///< from 1, in code points
  std::string excerpt;       ///< the source line, and a line that marks the place in it
};

/// More about a diagnostic. A note without a file is plain text, such as a drawing.
struct Note {
  std::string message;
  Place place;
};

/// What is known of a conflict or of an ambiguous right part.
struct Finding {
  struct Node {
    std::string label;
    std::vector<std::uint32_t> children;  ///< none for a leaf
  };

  std::string kind;                    ///< "shift/red", "red/red", "rb/rb", "rb/uce", or empty
  std::optional<bool> ambiguous;       ///< true only with an example, false only when proved
  std::optional<std::string> example;  ///< a whole input
  /// Lines to paste in: a directive goes after the others, and a rule replaces its namesake.
  std::vector<std::string> remedy = {};
  /// None, or two readings where they differ. Nodes come after their children, so a root is last.
  std::vector<std::vector<Node>> trees = {};
};

struct Diagnostic {
  Severity severity = Severity::error;
  std::string code;  ///< a stable word, such as "conflict"
  std::string message;
  Place place;
  std::vector<Note> notes;
  std::optional<Finding> finding;
};

/// The diagnostic as the `readback` program prints it, with a last line end.
std::string to_string(const Diagnostic& diagnostic, bool colour = false);
std::string to_string(const Note& note, bool colour = false);

}  // namespace readback

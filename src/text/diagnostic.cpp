#include "readback/text/diagnostic.hpp"

#include <string_view>

#include "readback/runtime/place.hpp"

namespace readback {
namespace {

/// A message may quote a grammar, and have several lines.
std::string safe_lines(std::string_view message, std::string_view line_end) {
  std::string out;
  for (std::size_t end = 0; end != std::string_view::npos; message.remove_prefix(end + 1)) {
    end = message.find('\n');
    runtime::detail::append_visibly(out, message.substr(0, end));
    if (end != std::string_view::npos) out += line_end;
  }
  return out;
}

std::string placed(const Place& place, std::string_view severity, std::string_view message,
                   bool colour) {
  return runtime::detail::headline(place.file, place.line, place.column, severity,
                                   safe_lines(message, "\n"), colour) +
         place.excerpt;
}

}  // namespace

std::string to_string(const Diagnostic& diagnostic, bool colour) {
  const std::string_view severity = diagnostic.severity == Severity::error ? "error" : "warning";
  std::string out = placed(diagnostic.place, severity, diagnostic.message, colour);
  for (const Note& note : diagnostic.notes) out += to_string(note, colour);
  return out;
}

std::string to_string(const Note& note, bool colour) {
  if (!note.place.file.empty()) return placed(note.place, "note", note.message, colour);
  return std::string("  ").append(safe_lines(note.message, "\n  ")) + '\n';
}

}  // namespace readback

#include "readback/text/diagnostic.hpp"

#include <string_view>

#include "readback/runtime/place.hpp"

namespace readback {
namespace {

std::string placed(const Place& place, std::string_view severity, std::string_view message,
                   bool colour) {
  return runtime::detail::headline(place.file, place.line, place.column, severity, message,
                                   colour) +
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
  std::string out = "  ";
  for (const char c : note.message) {
    out += c;
    if (c == '\n') out += "  ";
  }
  return out + '\n';
}

}  // namespace readback

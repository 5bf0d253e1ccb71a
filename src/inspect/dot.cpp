// Views in Graphviz's language.
#include <fmt/format.h>

#include <string_view>

#include "inspect/view.hpp"
#include "support/id.hpp"

namespace readback::inspect {
namespace {

/// Graphviz reads no very long string and lays out no very wide node, so a line is broken at the
/// first blank after so many characters, and at twice as many wherever it is.
constexpr std::size_t kLabelWidth = 60;

/// The inside of a string. `line_end` is the escape that ends each line.
std::string dot_lines(std::string_view text, std::string_view line_end) {
  std::string out;
  std::size_t width = 0;
  char before = 0;
  for (const char c : text) {
    const bool starts_character = (static_cast<unsigned char>(c) & 0xC0) != 0x80;
    if (starts_character && ++width > (before == ' ' ? kLabelWidth : 2 * kLabelWidth)) {
      out.append(line_end).append(R"(" + "    )");
      width = 0;
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
    if (c == '&') out += "amp;";  // Labels may have HTML's entities.
    before = c;
  }
  return out.append(line_end);
}

std::string dot_string(std::string_view text) { return '"' + dot_lines(text, "") + '"'; }

std::string dot_label(std::string_view text) { return '"' + dot_lines(text, "\\n") + '"'; }

std::string state_as_dot(const Diagram::State& state) {
  const std::string node = dot_string(state.name.text);
  std::string label = dot_lines(state.name.text, "\\n");
  for (const auto& note : state.notes) label += dot_lines(note.second.text, "\\l");
  std::string out =
      fmt::format("    {} [label=\"{}\"{}{}];\n", node, label, state.final ? ", peripheries=2" : "",
                  state.conflict ? ", color=red, penwidth=2" : "");
  if (state.start) {
    out += fmt::format("    {0} [shape=point];\n    {0} -> {1};\n",
                       dot_string("before " + state.name.text), node);
  }
  for (const Diagram::Move& move : state.moves) {
    out += fmt::format("    {} -> {} [label={}];\n", node, dot_string(move.to.text),
                       dot_label(move.label.text));
  }
  return out;
}

}  // namespace

std::string to_dot(const View& view) {
  std::string out =
      "digraph {\n"
      "  graph [rankdir=LR, fontname=Helvetica, labelloc=t, color=gray];\n"
      "  node [shape=box, style=rounded, fontname=Helvetica];\n"
      "  edge [fontname=Helvetica];\n";
  if (!view.heading.text.empty()) out += fmt::format("  label={};\n", dot_label(view.heading.text));
  for (const std::uint32_t index : indices(view.diagrams)) {
    const Diagram& diagram = view.diagrams[index];
    out += diagram.name.text.empty() ? "  {\n"
                                     : fmt::format("  subgraph cluster_{} {{\n    label={};\n",
                                                   index, dot_label(diagram.name.text));
    for (const Diagram::State& state : diagram.states) out += state_as_dot(state);
    out += "  }\n";
  }
  return out + "}\n";
}

}  // namespace readback::inspect

// Trees in Graphviz's language.
#ifndef READBACK_RUNTIME_DOT_HPP
#define READBACK_RUNTIME_DOT_HPP

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "place.hpp"
#include "structure.hpp"

namespace readback::runtime::detail {

/// Appends text to the inside of a label. Graphviz reads no very long string, so lines are broken.
inline void append_dot_text(std::string& out, std::string_view text) {
  constexpr std::size_t kWidth = 60;
  std::string shown;
  append_visibly(shown, text);
  std::size_t count = 0;
  for (const char c : shown) {
    if (!is_continuation(c) && count++ == kWidth) {
      out += R"(\n" + ")";
      count = 1;
    }
    if (c == '"' || c == '\\') out += '\\';
    out += c;
    if (c == '&') out += "amp;";  // Labels may have HTML's entities.
  }
}

/// Rules are boxes and tokens are round. Choices, options and iterations are grey words.
class DotPrinter {
 public:
  void print(const Event& event, std::string& out) {
    if (event.closes) {
      open_.pop_back();
      if (open_.empty()) out += '}';
      return;
    }
    if (open_.empty()) {
      out +=
          "digraph {\n"
          "  graph [ordering=out, nodesep=0.15, ranksep=0.3];\n"
          "  node [shape=box, height=0.3, width=0.3, fontname=Helvetica];\n"
          "  edge [dir=none];\n";
    }
    const std::string id = std::to_string(count_++);
    out.append("  ").append(id).append(" [label=\"");
    append_label(event, out);
    out.append("\"").append(attributes_of(event)).append("];\n");
    if (!open_.empty()) out.append("  ").append(open_.back()).append(" -> ").append(id) += ";\n";
    if (event.kind != Event::child && event.kind != Event::no_option) open_.push_back(id);
  }

 private:
  static void append_label(const Event& event, std::string& out) {
    switch (event.kind) {
      case Event::child: append_token(event.node, out); break;
      case Event::rule: append_dot_text(out, event.node.name()); break;
      case Event::option: out += "option"; break;
      case Event::no_option: out += "no option"; break;
      case Event::alternative:
      case Event::choice: out.append("choice ").append(std::to_string(event.number)); break;
      case Event::repeat: out.append("repeat ").append(std::to_string(event.number)); break;
      case Event::iteration: out.append("iteration ").append(std::to_string(event.number)); break;
    }
  }

  static void append_token(Node token, std::string& out) {
    const std::string_view name = token.name();
    append_dot_text(out, name);
    const bool is_literal = Access::symbol(token).form == Form::literal;
    if (token.text().empty() || (is_literal && name.substr(1, name.size() - 2) == token.text())) {
      return;
    }
    append_dot_text(out += "\\n", abridged(token.text()));
  }

  static const char* attributes_of(const Event& event) {
    if (event.kind == Event::rule) return "";
    if (event.kind != Event::child) return ", shape=plain, fontcolor=gray40";
    return event.node.is_missing() ? R"(, style="rounded,dashed")" : ", style=rounded";
  }

  std::vector<std::string> open_;
  std::size_t count_ = 0;
};

}  // namespace readback::runtime::detail

#endif  // READBACK_RUNTIME_DOT_HPP

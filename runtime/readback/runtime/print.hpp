// Trees as text and as JSON. `print` and `PrintOptions` are public.
#ifndef READBACK_RUNTIME_PRINT_HPP
#define READBACK_RUNTIME_PRINT_HPP

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <ostream>
#include <string>
#include <string_view>
#include <utility>

#include "dot.hpp"
#include "place.hpp"
#include "structure.hpp"

namespace readback::runtime {

enum class Format : std::uint8_t { tree, json, dot };

struct PrintOptions {
  Format format = Format::tree;
  bool flat = false;  ///< only rules and tokens
};

namespace detail {

inline constexpr std::size_t kFlushSize = 1 << 16;

inline void append_json_characters(std::string& out, std::string_view text) {
  while (!text.empty()) {
    const auto [c, length] = decode(text);
    if (length == 0) {  // a byte that is no UTF-8 stands for the character of its number
      out.append("\\u").append(hexadecimal(static_cast<unsigned char>(text.front()), 4));
    } else if (is_control(c)) {
      append_visibly(out, text.substr(0, length));
    } else {
      if (c == '"' || c == '\\') out += '\\';
      out += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
}

inline void append_json_string(std::string& out, std::string_view text) {
  append_json_characters(out += '"', text);
  out += '"';
}

inline std::string_view name_of_move(Node node, const AutomatonMove& move) {
  const Syntax& syntax = Access::syntax(node);
  return syntax.symbols[syntax.label_symbols[move.label]].name;
}

class JsonPrinter {
 public:
  /// Skipped text can be most of the input, so it goes straight to the stream.
  explicit JsonPrinter(std::ostream& stream) : stream_(stream) {}

  void print(const Event& event, std::string& out) {
    if (event.closes) {
      out += event.kind == Event::iteration ? "]" : "]}";
    } else {
      if (after_item_) out += ',';
      open(event, out);
    }
    after_item_ = event.closes || event.kind == Event::child || event.kind == Event::no_option;
  }

 private:
  void open(const Event& event, std::string& out) {
    switch (event.kind) {
      case Event::child:
        append_json_string(out += R"({"token":)", event.node.name());
        append_json_string(out += R"(,"text":)", event.node.text());
        append_span(event.node.span(), out);
        out += event.node.is_missing() ? R"(,"missing":true})" : "}";
        break;
      case Event::rule:
        append_json_string(out += R"({"rule":)", event.node.name());
        append_span(event.node.span(), out);
        if (Access::is_root(event.node)) append_skipped(Access::data(event.node), out);
        if (Access::is_ambiguous_root(event.node)) out += R"(,"ambiguous":true)";
        if (Access::symbol(event.node).form == Form::automaton) append_moves(event.node, out);
        out += R"(,"items":[)";
        break;
      case Event::alternative:
      case Event::choice:
        out.append(R"({"choice":)").append(std::to_string(event.number)).append(R"(,"items":[)");
        break;
      case Event::option: out += R"({"option":[)"; break;
      case Event::no_option: out += R"({"option":null})"; break;
      case Event::repeat: out += R"({"repeat":[)"; break;
      case Event::iteration: out += '['; break;
    }
  }

  static void append_span(Span span, std::string& out) {
    out.append(R"(,"span":[)").append(std::to_string(span.begin));
    out.append(",").append(std::to_string(span.end)).append("]");
  }

  void append_skipped(const TreeData& tree, std::string& out) {
    if (tree.skipped.empty()) return;
    out += R"(,"skipped":[)";
    for (const Span span : tree.skipped) {
      if (out.back() != '[') out += ',';
      out += R"({"text":")";
      for (std::size_t at = span.begin, end = 0; at < span.end; at = end) {
        end = std::min(at + kFlushSize, span.end);
        while (end < std::min(at + kFlushSize + 3, span.end) && is_continuation(tree.text[end]))
          ++end;
        append_json_characters(out, tree.text.substr(at, end - at));
        stream_ << std::exchange(out, {});
      }
      out += '"';
      append_span(span, out);
      out += '}';
    }
    out += ']';
  }

  static void append_moves(Node node, std::string& out) {
    out += R"(,"moves":[)";
    for (const AutomatonMove& move : moves_taken(node)) {
      if (out.back() != '[') out += ',';
      append_json_string(out += R"({"from":)", move.from);
      out += R"(,"symbol":)";
      if (move.label == 0) {
        out += "null";
      } else {
        append_json_string(out, name_of_move(node, move));
      }
      append_json_string(out += R"(,"to":)", move.to);
      out += '}';
    }
    out += ']';
  }

  std::ostream& stream_;
  bool after_item_ = false;
};

class OutlinePrinter {
 public:
  void print(const Event& event, std::string& out) {
    if (event.kind == Event::alternative) {  // shares the line of its rule
      if (!event.closes) append_numbered("choice", event.number, out += ' ');
      return;
    }
    if (event.closes) {
      if (depth_ == 1) append_skipped(event.node, std::string_view::npos, out);
      --depth_;
      return;
    }
    if (depth_ > 0 && event.node.span().begin < event.node.span().end) {
      append_skipped(event.node, event.node.span().begin, out);
    }
    start_line(out);
    switch (event.kind) {
      case Event::child: append_token(event.node, out); return;
      case Event::no_option: out += "(no option)"; return;
      case Event::rule: append_rule(event.node, out); break;
      case Event::option: out += "(option)"; break;
      case Event::alternative:
      case Event::choice: append_numbered("choice", event.number, out); break;
      case Event::repeat: append_numbered("repeat", event.number, out); break;
      case Event::iteration: append_numbered("iteration", event.number, out); break;
    }
    ++depth_;
  }

 private:
  void start_line(std::string& out) {
    // Deeper lines state their depth, or the output would grow with the square of the input.
    constexpr std::size_t kDeepestIndent = 100;
    if (depth_ != 0) out += '\n';
    out.append(2 * std::min(depth_, kDeepestIndent), ' ');
    if (depth_ > kDeepestIndent) out.append("[").append(std::to_string(depth_)).append("] ");
  }

  /// What has been skipped before `offset`, and is not shown yet.
  void append_skipped(Node node, std::size_t offset, std::string& out) {
    const TreeData& tree = Access::data(node);
    for (; skipped_ < tree.skipped.size() && tree.skipped[skipped_].begin < offset; ++skipped_) {
      const auto [begin, end] = tree.skipped[skipped_];
      start_line(out);
      out.append("(skipped ").append(abridged(tree.text.substr(begin, end - begin))).append(")");
    }
  }

  static void append_numbered(std::string_view word, std::uint32_t number, std::string& out) {
    out.append("(").append(word).append(" ").append(std::to_string(number)).append(")");
  }

  static void append_token(Node token, std::string& out) {
    const std::string_view name = token.name();
    append_visibly(out, name);
    const bool is_literal = Access::symbol(token).form == Form::literal;
    if (is_literal && name.substr(1, name.size() - 2) == token.text()) return;
    const std::string_view absence = token.is_missing() ? "(missing)" : "(no text)";
    append_visibly(out += ' ', token.text().empty() ? absence : token.text());
  }

  static void append_rule(Node rule, std::string& out) {
    out += rule.name();
    if (Access::symbol(rule).form != Form::automaton) return;
    const auto moves = moves_taken(rule);
    if (moves.empty()) return;
    out.append(" (").append(moves.front().from);
    for (const AutomatonMove& move : moves) {
      if (move.label != 0) append_visibly(out += ' ', name_of_move(rule, move));
      out.append(" ").append(move.to);
    }
    out += ')';
  }

  std::size_t depth_ = 0;
  std::size_t skipped_ = 0;
};

template <class Printer>
void print_with(std::ostream& stream, const Tree& tree, bool flat, Printer printer) {
  std::string out;
  const auto flush = [&] {
    stream.write(out.data(), static_cast<std::streamsize>(out.size()));
    out.clear();
  };
  for_each_event(tree, flat, [&](const Event& event) {
    if (out.size() > kFlushSize) flush();
    printer.print(event, out);
  });
  if (!tree.empty()) out += '\n';
  flush();
}

}  // namespace detail

/// Prints the tree as `readback parse` does.
inline void print(std::ostream& stream, const Tree& tree, PrintOptions options = {}) {
  if (options.format == Format::json) {
    detail::print_with(stream, tree, options.flat, detail::JsonPrinter(stream));
  } else if (options.format == Format::dot) {
    detail::print_with(stream, tree, options.flat, detail::DotPrinter());
  } else {
    detail::print_with(stream, tree, options.flat, detail::OutlinePrinter());
  }
}

}  // namespace readback::runtime

#endif  // READBACK_RUNTIME_PRINT_HPP

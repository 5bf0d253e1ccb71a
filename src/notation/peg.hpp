// What the PEGTL readers share: errors in words, a bound on nesting, and a tree with spans.
#pragma once

#include <algorithm>
#include <cstddef>
#include <memory>
#include <string>
#include <string_view>
#include <tao/pegtl.hpp>
#include <type_traits>
#include <utility>
#include <vector>

#include "regular/expression.hpp"
#include "text/report.hpp"

namespace readback::notation::peg {

using namespace tao::pegtl;  // NOLINT(google-build-using-namespace): the grammars are written in it

class Input : public memory_input<tracking_mode::lazy, eol::lf_crlf, const text::Source*> {
 public:
  explicit Input(text::Span span)
      : memory_input(span.text().data(), span.text().size(), span.source) {}

  /// The bytes from `from` up to `to`.
  text::Span span(const char* from, const char* to) const {
    const char* const base = source()->text().data();
    return {source(), static_cast<std::uint32_t>(from - base),
            static_cast<std::uint32_t>(to - base)};
  }
  text::Span here() const { return span(current(), current()); }

  std::size_t depth = 0;
};

template <std::size_t Size>
struct Words {
  constexpr Words(const char (&words)[Size]) { std::copy_n(words, Size, text); }
  char text[Size]{};
};

/// Throws text::Failure: "expected `what`, found ...".
[[noreturn]] void fail_expecting(const Input& input, std::string_view what);

template <Words What>
struct missing : success {
  using rule_t = missing;
  static bool match(Input& input) { fail_expecting(input, What.text); }
};

/// Matches `Rule`, or fails the whole reading with "expected `What`".
template <class Rule, Words What>
struct expected : sor<Rule, missing<What>> {};

template <Words Message>
struct refusal : success {
  using rule_t = refusal;
  static bool match(Input& input) { text::fail(input.here(), "syntax", Message.text); }
};

/// Fails the whole reading with `Message` where `Rule` would match.
template <class Rule, Words Message>
struct refused : seq<at<Rule>, refusal<Message>> {};

/// Throws text::Failure if `depth` is more than expressions may have.
void check_nesting(std::size_t depth, text::Span span);

/// `Rule`, one level deeper.
template <class Rule>
struct nested : seq<Rule> {
  using rule_t = nested;

  template <apply_mode A, rewind_mode M, template <class...> class Action,
            template <class...> class Control, class... States>
  static bool match(Input& input, States&&... states) {
    check_nesting(++input.depth, input.here());
    const bool matched = Control<Rule>::template match<A, M, Action, Control>(input, states...);
    --input.depth;
    return matched;
  }
};

/// A comment or literal from `Open` to `Close`; if there is none, the error points at `Open`.
template <class Open, class Body, class Close, Words Message>
struct enclosed : sor<seq<Open, star<not_at<Close>, Body>, Close>, refused<Open, Message>> {};

/// One or more blanks or line ends, among them the no-break space of a paste.
struct blanks : plus<sor<space, utf8::one<0xA0>>> {};
struct not_line_end : not_one<'\n', '\r'> {};

/// A letter of any script, or an underscore.
struct letter : success {
  using rule_t = letter;
  static bool match(Input& input);
};

/// A combining mark.
struct accent : success {
  using rule_t = accent;
  static bool match(Input& input);
};

struct Node {
  std::string_view type;
  text::Span span;
  std::vector<std::unique_ptr<Node>> children;

  template <class Rule>
  bool is() const {
    return type == tao::pegtl::demangle<Rule>();
  }
  std::string_view text() const { return span.text(); }
  const Node& operator[](std::size_t index) const { return *children[index]; }

  /// The first child made by `Rule`, or null.
  template <class Rule>
  const Node* find() const {
    for (const auto& child : children) {
      if (child->is<Rule>()) return child.get();
    }
    return nullptr;
  }
};

/// A rule that derives from this gets a node.
struct kept {};

/// A control class that gives the nodes of a match to `parent`. PEGTL's own parse_tree does the
/// same, but with it Clang takes twice as long to compile the readers.
template <class Rule>
struct Building : normal<Rule> {
  static constexpr bool enable = false;  // PEGTL need not call start, success and failure

  template <apply_mode A, rewind_mode M, template <class...> class Action,
            template <class...> class Control>
  static bool match(Input& input, Node& parent) {
    if constexpr (std::is_base_of_v<kept, Rule>) {
      Node node{tao::pegtl::demangle<Rule>(), input.here(), {}};
      if (!tao::pegtl::match<Rule, A, M, Action, Control>(input, node)) return false;
      node.span.end = input.here().end;
      parent.children.push_back(std::make_unique<Node>(std::move(node)));
      return true;
    } else {
      const std::size_t known = parent.children.size();
      if (tao::pegtl::match<Rule, A, M, Action, Control>(input, parent)) return true;
      parent.children.resize(known);
      return false;
    }
  }
};

/// The nodes of `Grammar`, which must match or throw, under one root.
template <class Grammar>
std::unique_ptr<Node> read(text::Span span) {
  Input input(span);
  auto root = std::make_unique<Node>();
  return parse<Grammar, nothing, Building>(input, *root) ? std::move(root) : nullptr;
}

/// `body` under the postfix operator `?`, `*` or `+` that `suffix` holds.
regular::Expression with_postfix(regular::Expression body, text::Span whole, char suffix);

/// `convert` of each child.
template <class Convert>
std::vector<regular::Expression> convert_children(const Node& node, Convert convert) {
  std::vector<regular::Expression> parts;
  for (const auto& child : node.children) parts.push_back(convert(*child));
  return parts;
}

/// The node's span without the blanks and comments after its last child.
inline text::Span tight_span(const Node& node) {
  if (node.children.empty()) return {node.span.source, node.span.begin, node.span.begin};
  return text::cover(node[0].span, node.children.back()->span);
}

}  // namespace readback::notation::peg

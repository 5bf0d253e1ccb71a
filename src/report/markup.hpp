// The one way by which text from a grammar or an input gets into HTML and SVG.
#pragma once

#include <string>
#include <string_view>

namespace readback::report {

/// For an element or an attribute, on one line. Control characters and bytes that are no UTF-8
/// become the escapes that a terminal is shown.
std::string escaped(std::string_view text);

/// The same, but line ends and tabs stay.
std::string escaped_lines(std::string_view text);

/// An id such as `rule-name` that needs no escapes. It depends on nothing but the name, so links to
/// a published page outlive changes of the grammar.
std::string anchor(std::string_view kind, std::string_view name);

/// 1234567 as "1,234,567".
std::string grouped(std::size_t number);

/// A symbol, as diagrams and lists show it.
struct Label {
  std::string text;
  std::string_view style;  ///< its CSS class: rule, token, literal, characters or plain
  std::string target;      ///< the id that it links to, if any
};

/// A small box in running text, which is a link if the label has a target.
std::string chip(const Label& label);

}  // namespace readback::report

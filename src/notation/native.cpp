// Readback's own notation: Wirth's EBNF with directives.
#include "notation/native_terms.hpp"
#include "notation/pattern.hpp"
#include "notation/quotes.hpp"

namespace readback::notation {
namespace {

/// What someone writes who is used to other notations.
void look_for_habits(const peg::Node& node, text::Diagnostics& diagnostics) {
  if (node.is<native_syntax::literal>() &&
      looks_like_escapes(node.text().substr(1, node.text().size() - 2))) {
    diagnostics.push_back(text::warning(
        node.span, "guess", std::string(kNoEscape) + "; patterns have escapes, as in /\\n/"));
  } else if (node.is<native_syntax::regex>() && node.text() == "//") {
    text::fail(node.span, "syntax", "a pattern cannot be empty; a comment is written (* so *)");
  } else if (node.is<native_syntax::regex>()) {
    tell_doubts_about_pattern(node[0].span, diagnostics);
  }
  for (const auto& child : node.children) look_for_habits(*child, diagnostics);
}

}  // namespace

void read_native(const Reading& reading) {
  const auto root = peg::read<native_syntax::whole>(reading.source.all());
  look_for_habits(*root, reading.diagnostics);
  std::vector<grammar::Name> starts;
  for (const auto& node : root->children) {
    if (node->is<native_syntax::opening>()) native::reject_directive(*node);
    if (node->is<native_syntax::rule>()) {
      reading.document.definitions.push_back(native::definition_of(*node, reading.document));
    } else {
      native::add_directive(*node, reading, starts);
    }
  }
  if (!starts.empty()) reading.document.starts = starts;  // overrides those of imported files
}

bool is_native_syntax(const text::Source& source) {
  try {
    peg::read<native_syntax::whole>(source.all());
    return true;
  } catch (const text::Failure&) {
    return false;
  }
}

}  // namespace readback::notation

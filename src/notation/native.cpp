// Readback's own notation: Wirth's EBNF with directives.
#include "notation/native_terms.hpp"

namespace readback::notation {

void read_native(const Reading& reading) {
  const auto root = peg::read<native_syntax::whole>(reading.source.all());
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

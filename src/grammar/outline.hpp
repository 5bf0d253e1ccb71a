// Which names a document defines, and which of its rules are syntax and which make tokens.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "grammar/document.hpp"
#include "support/graph.hpp"
#include "text/report.hpp"

namespace readback::grammar {

/// Definitions are named by their indices in the document.
struct Outline {
  std::map<std::string, std::uint32_t, std::less<>> definitions;
  std::set<std::string, std::less<>> tokens;  ///< the names of those that are no rules
  Graph uses;
  std::vector<bool> lexical;
  std::uint32_t start = kNone;
  std::vector<bool> reached;  ///< from `start`, through syntax rules
  /// The syntax rules and token rules of the whole grammar, whose tokens are the scanner's. The
  /// grammar's own start rules reach them, so that a keyword stays one when only a part is run.
  std::vector<bool> in_use;
  std::vector<bool> needed;  ///< those, the rules that are skipped, and all their parts
  /// None of the grammar's own start rules reaches `start`, which then counts in their place.
  bool is_apart = false;

  /// The definition that a term names, or kNone.
  std::uint32_t definition_of(const Term& term) const;
  /// All names of rules and tokens, for suggestions.
  std::vector<std::string> names() const;
};

/// Reports names that are defined twice, names that a needed rule leaves undefined, and rules that
/// are not needed. The outline is sound only if there are no errors. `start` overrides the
/// document's own start rule.
Outline outline(const Document& document, const std::optional<std::string>& start,
                text::Diagnostics& diagnostics);

}  // namespace readback::grammar

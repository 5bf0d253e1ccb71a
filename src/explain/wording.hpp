// Parts of messages that conflicts, right parts and warnings share.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "explain/subject.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// An example as a message shows it.
std::string shown(const std::string& input);

/// The advice, and the lines to paste under it.
Note remedy_note(const std::string& advice, const std::vector<std::string>& lines);

/// Why directives cannot settle all conflicts of this grammar, if they cannot.
std::optional<Note> idle_recursion_note(const Subject& subject);

/// "a, b and c".
std::string rule_list(const grammar::Grammar& author, const BitSet& rules);

/// "a and b", `link`, and then "are then never built".
std::string never_built(const grammar::Grammar& author, const BitSet& rules, const char* link = "");

}  // namespace readback::explain

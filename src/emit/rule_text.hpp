// A rule and its parts in our notation, for the comments on view classes.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "emit/rule_set.hpp"

namespace readback::emit {

/// Items that follow one another in a right part.
using Run = std::span<const regular::Expression>;

std::vector<std::string> lines_of(const RuleInGrammar& rule);
std::vector<std::string> lines_of(const RuleInGrammar& rule, Run run);

}  // namespace readback::emit

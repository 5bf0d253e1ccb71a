// The typed views in a generated header.
#pragma once

#include <string_view>

#include "emit/code.hpp"
#include "emit/rule_set.hpp"

namespace readback::emit {

/// `parser` is the name of the generated files.
void write_views(Code& code, const RuleSet& rules, std::string_view parser);

}  // namespace readback::emit

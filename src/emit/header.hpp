// The header of a generated parser, which is all that its users see.
#pragma once

#include <string>

#include "emit/code.hpp"
#include "emit/cpp.hpp"
#include "emit/rule_set.hpp"

namespace readback::emit {

/// How every generated file starts.
Code opening(const CppOptions& options);

std::string header(const RuleSet& rules, const CppOptions& options);

/// For the generated sources, which need only the parser's class.
void include_without_views(Code& code, const CppOptions& options);

}  // namespace readback::emit

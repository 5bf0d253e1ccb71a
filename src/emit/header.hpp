// The header of a generated parser, which is all that its users see.
#pragma once

#include <string>
#include <vector>

#include "emit/code.hpp"
#include "emit/cpp.hpp"

namespace readback::emit {

/// How every generated file starts.
Code opening(const CppOptions& options);

std::string header(const std::vector<ParserParts>& parsers, const CppOptions& options);

}  // namespace readback::emit

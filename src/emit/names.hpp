// The name of a generated parser.
#pragma once

#include <string>
#include <string_view>

namespace readback::emit {

/// `stem` with an underscore for each run of what an identifier cannot have.
std::string to_identifier(std::string_view stem);

/// `identifier`, with an underscore after it if C++ or the C library has a use for it at global
/// scope.
std::string to_namespace(std::string_view identifier);

}  // namespace readback::emit

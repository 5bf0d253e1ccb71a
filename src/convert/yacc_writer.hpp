#pragma once

#include <string>

#include "convert/division.hpp"

namespace readback::convert {

/// The declarations and rules for Bison. What they say is taken out of the annex.
/// For `inline_operators` see plain_rules().
std::string write_yacc(Division& division, bool inline_operators);

}  // namespace readback::convert

#pragma once

#include <string>

#include "convert/division.hpp"

namespace readback::convert {

/// The rules in ISO's notation, the W3C's or ABNF.
std::string write_ebnf(const Division& division, notation::Notation target);

}  // namespace readback::convert

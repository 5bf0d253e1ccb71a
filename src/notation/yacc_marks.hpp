// The marks of a yacc or Bison file.
#pragma once

#include <string>
#include <vector>

#include "notation/marks.hpp"

namespace readback::notation {

/// Those before the epilogue.
std::vector<Mark> scan_yacc(const text::Source& source);

/// What a character or string literal of C means. Throws text::Failure.
std::string unescaped(const Mark& literal);

}  // namespace readback::notation

// Expressions over characters, written as the patterns of Readback's own notation.
#pragma once

#include <string>
#include <string_view>

#include "grammar/document.hpp"

namespace readback::notation {

/// Whether the text can stand between quotes.
bool is_quotable(std::string_view text);

/// With its slashes. A difference is worked out by way of its automaton. Throws LimitExceeded.
std::string write_pattern(const regular::Expression& characters);

/// What follows `%token NAME =` or `%skip`. Throws LimitExceeded.
std::string write_pattern(const grammar::Pattern& pattern);

}  // namespace readback::notation

// Shares a grammar out between the rules that a notation can print and their annex.
#pragma once

#include <string>
#include <vector>

#include "grammar/document.hpp"
#include "notation/load.hpp"

namespace readback::convert {

struct Division {
  /// The directives, the rules that only our own notation can say, and the terms of all rules.
  grammar::Document annex;
  /// They have no automata, counts or differences. A term is a name, a literal that the target can
  /// quote, or one class that it can write. Syntax comes before tokens.
  std::vector<grammar::Definition> rules;
  std::vector<std::string> left_open;  ///< the names that `rules` use and do not define
};

/// The document must resolve. Throws text::Failure at a limit.
Division divide(const grammar::Document& document, notation::Notation target);

}  // namespace readback::convert

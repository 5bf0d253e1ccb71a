// The naive twin of all parsers: it tries every way to share the input out among the parts of a
// right part, with no automaton of any kind.
#pragma once

#include <string>
#include <vector>

#include "grammar/grammar.hpp"

namespace readback::oracle {

/// Up to two trees of the tokens, as JSON without spans. A token's text is its literal, or its
/// name. The grammar's rules must be expressions. Directives are ignored.
std::vector<std::string> trees(const grammar::Grammar& grammar, const std::vector<Symbol>& tokens);

/// The same for an input whose characters are the tokens.
std::vector<std::string> trees(const grammar::Grammar& grammar, const std::string& input);

/// Whether some sentence starts with the tokens.
bool can_start(const grammar::Grammar& grammar, const std::vector<Symbol>& tokens);

/// Each character's literal; none where the grammar has no such literal.
std::vector<Symbol> tokens_of(const grammar::Grammar& grammar, const std::string& input);

}  // namespace readback::oracle

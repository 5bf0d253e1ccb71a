// Lines of a grammar, filled with words up to a width.
#pragma once

#include <string>
#include <vector>

namespace readback::notation {

using WordList = std::vector<std::string>;

/// `start` and then the words, on as many lines as they need.
std::string filled(const std::string& start, const WordList& words);

/// A rule, with a line for each alternative if it is too long for one. `sign` follows the name, and
/// `bar` stands between the alternatives.
std::string filled_rule(const std::string& name, const std::string& sign, const std::string& bar,
                        const std::vector<WordList>& alternatives);

}  // namespace readback::notation

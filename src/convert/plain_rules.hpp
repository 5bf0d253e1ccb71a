// Right parts as yacc needs them: choices of sequences.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "convert/division.hpp"
#include "convert/fresh_names.hpp"

namespace readback::convert {

struct PlainRule {
  struct Alternative {
    std::vector<grammar::Term> symbols;
    std::optional<grammar::Term> precedence;  ///< if the author gave it by `%prec`
  };

  std::string name;
  std::vector<Alternative> alternatives;
};

/// A helper rule makes a parser decide early, so options and groups are multiplied out as long as
/// that stays small. A repetition becomes a left-recursive list. With `inline_operators`, a rule
/// that only lists operators is put in where it is used, for yacc's precedence to reach them.
std::vector<PlainRule> plain_rules(const Division& division, bool inline_operators,
                                   FreshNames& fresh);

}  // namespace readback::convert

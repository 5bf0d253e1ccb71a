// The levels that `%prec` and yacc give to whole alternatives, which a remedy must carry along.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "grammar/grammar.hpp"

namespace readback::explain {

/// For each alternative, the `%prec` that it needs in Readback's notation to keep its level.
std::vector<grammar::PrecedenceMark> marks_to_write(const grammar::Grammar& author,
                                                    const grammar::Rule& rule);

/// Whether any alternative needs one.
bool needs_marks(const grammar::Grammar& author, const grammar::Rule& rule);

/// The index of the alternative that has the position; for none, of the one that can be empty.
std::optional<std::uint32_t> alternative_at(const grammar::Rule& rule, regular::Position position);

/// None if the mark names no token.
Symbol token_of(const grammar::Grammar& author, const grammar::PrecedenceMark& mark);

/// Does to the marks of all rules what a further precedence line that names `token` does.
void relevel_marks(grammar::Grammar& author, Symbol token, grammar::Fixity fixity,
                   grammar::Level level);

}  // namespace readback::explain

// Tokens made from a grammar's own rules.
#pragma once

#include <cstdint>
#include <optional>

#include "grammar/outline.hpp"

namespace readback::grammar {

/// The characters of a literal; under `%bytes` the bytes of its UTF-8.
regular::Expression characters_of_literal(const Document& document, const std::string& literal,
                                          bool ignore_case, text::Span span);

/// The pattern of a lexical rule, with the rules that it uses put in. Nothing if it uses an
/// external token, and so is one. Throws text::Failure if it is not regular.
std::optional<Pattern> pattern_of_rule(const Document& document, const Outline& outline,
                                       std::uint32_t definition);

/// Whether the rule or token that `name` names matches any of `texts`. Nothing if it is not
/// regular, or too large.
std::optional<bool> matches_any(const Document& document, const Outline& outline, const Term& name,
                                const regular::Expression& texts);

}  // namespace readback::grammar

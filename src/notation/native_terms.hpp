// What the rules and the directives of our own notation have in common: names, literals, patterns.
#pragma once

#include <string>
#include <vector>

#include "grammar/document.hpp"
#include "notation/native_syntax.hpp"
#include "notation/readers.hpp"

namespace readback::notation::native {

grammar::Name name_of(const peg::Node& node);
std::string unquoted(const peg::Node& literal);

/// Of a name, a literal or a regex.
grammar::Term term_of(const peg::Node& node);
/// Of a literal or a regex.
regular::Expression characters_of(const peg::Node& node);
grammar::Pattern pattern_of(const peg::Node& pattern);

grammar::Definition definition_of(const peg::Node& rule, grammar::Document& document);

/// `starts` collects the file's `%start` lines.
void add_directive(const peg::Node& directive, const Reading& reading,
                   std::vector<grammar::Name>& starts);
[[noreturn]] void reject_directive(const peg::Node& opening);

}  // namespace readback::notation::native

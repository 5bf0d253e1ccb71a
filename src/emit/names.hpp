// From the names in a grammar to names that C++ takes.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace readback::emit {

/// `stem` with an underscore for each run of what an identifier cannot have.
std::string to_identifier(std::string_view stem);

/// `identifier`, with an underscore after it if C++ or the C library has a use for it at global
/// scope.
std::string to_namespace(std::string_view identifier);

/// Whether it can be the name of nothing at all, given the standard headers.
bool is_keyword_or_macro(std::string_view identifier);

/// Whether <windows.h> defines it as something other than another name.
bool is_windows_macro(std::string_view identifier);

/// Each is ASCII letters in lower case, and digits.
using Words = std::vector<std::string>;

/// `IRIRef`, `iri-ref` and `IRI_REF` all have the words `iri` and `ref`. There is at least one.
Words words_of_name(std::string_view name);

/// The same, where signs are words too: `<=` is `less equals`.
Words words_of_literal(std::string_view text);

Words plural(Words words);

std::string camel_case(const Words& words);
std::string snake_case(const Words& words);

}  // namespace readback::emit

// Literals in whatever quotes a typesetter or a word processor has left.
#pragma once

#include <cstddef>
#include <string_view>

namespace readback::notation {

struct Quotation {
  std::size_t length = 0;  ///< with the quotes; 0 if there is none
  std::string_view content;
};

bool starts_with_quote(std::string_view text);

/// The quotation with which `text` starts, if it is closed on its line.
///
/// A quote is closed by its usual partner, or by any other of its family (single or double) after
/// which a literal can end. There are no escapes, but `"""`, `""""` and `"\""` are one quote.
Quotation quotation(std::string_view text);

inline constexpr const char* kNoEscape = "this backslash is read as itself, not as an escape";

/// Whether a literal's content is nothing but escapes such as `\n` and `\x41`.
bool looks_like_escapes(std::string_view content);

/// Whether a class of characters has what a regular expression would take for an escape.
bool holds_escape(std::string_view text);

}  // namespace readback::notation

// Regular expressions over characters, in the syntax that PCRE and ECMAScript share.
#pragma once

#include <string>
#include <vector>

#include "grammar/document.hpp"
#include "regular/expression.hpp"
#include "text/report.hpp"
#include "text/source.hpp"

namespace readback::notation {

struct PatternFlags {
  bool ignore_case = false;
  bool dot_matches_all = false;
};

/// All of these throw text::Failure.
regular::Expression read_pattern(text::Span pattern, PatternFlags flags);

/// Warns of what read_pattern() leaves out.
void tell_doubts_about_pattern(text::Span pattern, text::Diagnostics& diagnostics);

/// A pattern that is matched against a whole text, and not part of a grammar.
struct WholePattern {
  regular::Expression expression;  ///< each leaf's label is its spelling
  std::string opening;  ///< leading flags such as `(?i)`, and `^` if each alternative has it
  std::string closing;  ///< `$` if each alternative has it
};

/// Also takes leading flags, lazy quantifiers and outer anchors; the last two change no reading.
WholePattern read_whole_pattern(text::Span pattern, PatternFlags flags);

/// A token's closer, cut at its back-references.
std::vector<grammar::Piece> read_closer(text::Span pattern, PatternFlags flags);

/// A token's opener, cut at the groups that `closer` refers to.
std::vector<grammar::Piece> read_opener(text::Span pattern, PatternFlags flags,
                                        const std::vector<grammar::Piece>& closer);

}  // namespace readback::notation

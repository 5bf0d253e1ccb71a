// Characters that a report gives by number, in classes or as ranges. Bad ones throw text::Failure.
#pragma once

#include <string>
#include <vector>

#include "grammar/document.hpp"
#include "notation/marks.hpp"
#include "notation/names.hpp"
#include "notation/remarks.hpp"

namespace readback::notation {

/// The W3C's `#x20` or `[^a-z]`.
regular::RangeSet class_of(const Mark& mark);

/// Whether the range has only digits, or only Latin letters of one case.
bool is_alphabet(regular::Letter low, regular::Letter high);

/// Tells what in a class may well have been meant otherwise.
void tell_doubts_about_class(const Mark& mark, const Names& names, Remarks& remarks);

/// ABNF's `%x30-39`, which is one term, or `%d13.10`, which may be several.
std::vector<grammar::Term> terms_of_values(const Mark& mark);

regular::RangeSet range_of(regular::Letter low, regular::Letter high, text::Span span);

/// A term for one of `characters`.
grammar::Term class_term(std::string name, regular::RangeSet characters, text::Span span);

}  // namespace readback::notation

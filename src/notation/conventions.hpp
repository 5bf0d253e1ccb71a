// What a report shows by typeface, spelling or headings: which words are keywords, and which rules
// are tokens.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "grammar/document.hpp"
#include "notation/dialect.hpp"
#include "notation/remarks.hpp"

namespace readback::notation {

/// The part of a document that one file has given.
struct Report {
  grammar::Document& document;
  std::span<grammar::Definition> definitions;
  std::span<grammar::Term> terms;
  const Dialect& dialect;
  Remarks& remarks;
};

/// Marks the undefined words that were keywords in bold type or capitals.
void find_keywords(const Report& report);

/// Gives the definitions their roles, or finds that there are no tokens but characters.
/// It may add terms, after which `report.terms` is void.
void find_tokens(const Report& report, const std::vector<text::Span>& headings);

/// As "Productions for terminals" does.
bool introduces_tokens(std::string_view heading);

/// Whether `term` is a literal of two or more letters.
bool is_quoted_keyword(const grammar::Term& term);

}  // namespace readback::notation

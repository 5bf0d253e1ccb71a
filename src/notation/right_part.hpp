// From the marks of a right part to its expression, in every printed notation but yacc's.
#pragma once

#include <map>
#include <string>

#include "grammar/document.hpp"
#include "notation/dialect.hpp"
#include "notation/names.hpp"
#include "notation/remarks.hpp"

namespace readback::notation {

/// What the right parts of one report share.
struct ReportContext {
  const Dialect& dialect;
  grammar::Document& document;
  Remarks& remarks;
  Names names;
  bool has_commas = false;           ///< between the items of a sequence
  bool has_angle_names = false;      ///< so that a bare word is a terminal
  bool braces_group = false;         ///< as in SQL, where `...` repeats
  bool postfix_makes_group = false;  ///< `{ x }?` is an option, as `{ x }*` is a repetition
  /// The names made for prose within right parts.
  std::map<std::string, text::Span> inline_prose = {};
};

/// `start` is where the marks begin, even if there are none. Throws text::Failure.
regular::Expression read_right_part(Marks marks, text::Span start, ReportContext& context);

/// Whether the prose, with or without angle brackets, is just the name of a rule.
bool names_rule(std::string_view prose, const ReportContext& context);

}  // namespace readback::notation

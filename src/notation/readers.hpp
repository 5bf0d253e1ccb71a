// The readers. Each adds a source's content to a document. Ours throws text::Failure at the first
// error; those of printed notations add their errors to the diagnostics and go on.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "grammar/document.hpp"
#include "notation/load.hpp"
#include "text/report.hpp"

namespace readback::notation {

struct Reading {
  const text::Source& source;
  grammar::Document& document;
  text::Diagnostics& diagnostics;
  /// Adds another file to the document, at this point.
  std::function<void(const grammar::Name& file)> import;
  /// An annex says which rules are tokens, and defines what the rules leave open.
  bool has_annex = false;
};

void read_native(const Reading& reading);
void read_yacc(const Reading& reading);
/// Any other notation.
void read_printed(const Reading& reading, Notation notation);

bool is_native_syntax(const text::Source& source);
bool is_core_rule(std::string_view name);

/// Spells each name in the ABNF `files` as its definition does. Returns, in ABNF, the core rules
/// that the document uses or extends, and does not define.
std::string link_abnf_names(grammar::Document& document,
                            const std::vector<const text::Source*>& files,
                            text::Diagnostics& diagnostics);

}  // namespace readback::notation

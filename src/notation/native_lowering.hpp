// Other notations can say things that Readback's own says in another way.
#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "grammar/document.hpp"
#include "text/report.hpp"

namespace readback::notation {

/// The names and literals that may be written.
struct Vocabulary {
  std::function<std::string(const std::string&)> nearest_name;
  std::function<bool(std::string_view)> can_quote;
  bool names_ignore_case = false;
  bool names_literals = false;  ///< one that cannot be quoted gets a name, not another spelling
};

Vocabulary native_vocabulary();

/// A document for the same grammar, such as the reader of our own notation could have made: every
/// name and literal can be written, tokens are declared, and right parts have neither counts nor
/// differences. The binding is applied. The document must resolve. Throws text::Failure at a limit.
grammar::Document in_native_terms(const grammar::Document& document, const Vocabulary& vocabulary);

}  // namespace readback::notation

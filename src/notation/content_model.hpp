// The content models of XML: a DTD's syntax, with counts in braces for those of XML Schema.
#pragma once

#include <string>
#include <vector>

#include "regular/expression.hpp"
#include "text/source.hpp"

namespace readback::notation {

struct ContentModel {
  regular::Expression expression;  ///< its letters are indices into `names`
  std::vector<std::string> names;
};

/// Takes a model by itself, or in an `<!ELEMENT name model>`. Throws text::Failure.
ContentModel read_content_model(text::Span model);

/// `expression` is not unrolled, and has no differences.
std::string write_content_model(const regular::Expression& expression,
                                const std::vector<std::string>& names);

}  // namespace readback::notation

// `%label`: a binding restates a rule, or some of its alternatives, to give their parts names.
#pragma once

#include "grammar/document.hpp"

namespace readback::grammar {

/// Puts the labels and groups of `restated` into `rule`. Throws text::Failure if anything else
/// differs.
void put_in_labels(const Document& document, const Definition& restated, Definition& rule);

}  // namespace readback::grammar

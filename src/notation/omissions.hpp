// Tells of the text in and between the rules of a report that does not become part of the grammar.
#pragma once

#include "notation/layout.hpp"
#include "notation/remarks.hpp"

namespace readback::notation {

/// What stands inside a rule, or could, is always told. A comment of the notation is not, unless it
/// could be terminals or stands where an alternative is expected.
void tell_omissions(const Layout& layout, const Dialect& dialect, Remarks& remarks);

}  // namespace readback::notation

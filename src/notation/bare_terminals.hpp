// BNF as the ALGOL 60 report has it, with no quotes: any sign may be a terminal.
#pragma once

#include <vector>

#include "notation/layout.hpp"
#include "notation/remarks.hpp"

namespace readback::notation {

/// Whether `marks`, scanned as BNF with quotes, have more terminals outside quotes than in them.
bool has_bare_terminals(Marks marks);

/// Decides for each bracket and operator whether it is a terminal or belongs to the notation.
void tell_terminals_from_notation(std::vector<Production>& productions, Remarks& remarks);

}  // namespace readback::notation

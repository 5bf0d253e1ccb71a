#pragma once

#include "explain/subject.hpp"
#include "support/bit_set.hpp"
#include "text/report.hpp"

namespace readback::explain {

/// Reports each right part that is not strongly unambiguous, with a shortest witness, and returns
/// those rules. Flat rules may be ambiguous. Throws text::Failure at a limit.
BitSet check_right_parts(const Subject& subject, text::Diagnostics& diagnostics);

}  // namespace readback::explain

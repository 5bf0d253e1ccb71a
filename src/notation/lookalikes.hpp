// Tells of signs in a right part that mean something else in other notations.
#pragma once

#include "notation/marks.hpp"
#include "notation/right_part.hpp"

namespace readback::notation {

/// `body` is a right part. Throws text::Failure for a class that cannot be read.
void tell_lookalikes(Marks body, ReportContext& context);

}  // namespace readback::notation

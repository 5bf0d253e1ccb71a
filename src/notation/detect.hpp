// Tells from a file's text which notation it is in.
#pragma once

#include "notation/dialect.hpp"
#include "notation/load.hpp"

namespace readback::notation {

/// Whatever shows no sign of another notation is in ours, and gets our reader's errors.
Notation detect(const text::Source& source);

/// How `source` uses a printed notation.
Dialect dialect_of(const text::Source& source, Notation notation);

}  // namespace readback::notation

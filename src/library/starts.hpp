// The warnings about directives, in a grammar with several start rules.
#pragma once

#include <deque>

#include "library/pipeline.hpp"

namespace readback::library {

/// Has the first analysis tell what directives lose from any start rule, and call unused only
/// those that no start rule uses. The other analyses keep nothing but their errors.
void merge_warnings(std::deque<Analysis>& starts);

}  // namespace readback::library

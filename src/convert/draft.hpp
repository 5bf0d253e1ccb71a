// The first draft of a binding.
#pragma once

#include <string>

#include "grammar/document.hpp"

namespace readback::convert {

/// A binding that imports `report` by the path `file`. The report must resolve. The draft does so
/// too, and has the word TODO wherever a person has to look. `start` overrides the likely one.
std::string draft_binding(const grammar::Document& report, const std::string& file,
                          const std::optional<std::string>& start);

}  // namespace readback::convert

// What is fuzzed. A target takes any bytes, and aborts if something does not hold for them.
#pragma once

#include <cstdlib>
#include <functional>
#include <iostream>
#include <map>
#include <string>
#include <string_view>

#include "library/pipeline.hpp"
#include "readback/runtime/result.hpp"

namespace readback::fuzz {

using Target = std::function<void(std::string_view)>;

/// By name: each notation, `detection`, `pattern`, `pipeline` and `generated`.
std::map<std::string, Target> targets();

void try_pipeline(std::string_view bytes);
void try_generated(std::string_view bytes);

/// An analysis that reads no file, and whose diagnostics are checked.
library::Analysis analyse(std::string_view text, const library::Settings& settings,
                          library::Stage last);

/// The tree as JSON, and the errors and warnings as `parse` prints them.
std::string printed(const runtime::Result& result, std::string_view text);

inline void require(bool holds, std::string_view what) {
  if (holds) return;
  std::cerr << "This does not hold: " << what << '\n';
  std::abort();
}

}  // namespace readback::fuzz

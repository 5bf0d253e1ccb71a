// A grammar from a string, taken through the pipeline.
#pragma once

#include <optional>
#include <string>

#include "library/executable.hpp"
#include "library/pipeline.hpp"

namespace readback::testing {

/// How many random cases to run: fewer under the sanitizers.
int scaled(int count);

library::Analysis analyse(const std::string& grammar, const library::Settings& settings = {},
                          library::Stage last = library::Stage::parser);

/// The tree as JSON without spans, or nothing after a syntax error.
std::optional<std::string> tree_of(const library::Executable& parser, const std::string& input);

/// All diagnostics as a user would see them.
std::string messages(const library::Analysis& analysis);

}  // namespace readback::testing

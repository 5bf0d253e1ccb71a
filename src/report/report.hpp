// A grammar as one HTML page, and a rule as one SVG file.
#pragma once

#include <deque>
#include <string>
#include <string_view>

#include "library/executable.hpp"

namespace readback::report {

/// An input, and what came of parsing it.
struct Parse {
  std::string name;
  std::string_view text;
  const library::Analysis& analysis;  ///< which may leave conflicts to GLR
  const library::Executable& parser;
  const runtime::Result& result;
};

struct Material {
  /// One for each start rule, as `check` makes them; none has failed.
  const std::deque<library::Analysis>& analyses;
  const library::Analysis& analysis;  ///< the one of these whose verdict counts
  const library::Settings& settings;
  std::string_view title;  ///< empty for the name of the grammar's file
  const Parse* parse = nullptr;
};

/// Throws LimitExceeded or text::Failure.
std::string write_page(const Material& material);

/// The analysis must have a grammar. Throws text::Failure if that has no such rule, or at a limit.
std::string write_railroad(const library::Analysis& analysis, const std::string& rule);

}  // namespace readback::report

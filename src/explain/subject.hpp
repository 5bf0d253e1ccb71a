#pragma once

#include "cfg/representation.hpp"
#include "scanner/scanner.hpp"

namespace readback::explain {

/// The grammar that is to be explained, in all its forms.
struct Subject {
  const grammar::Grammar& author;
  const scanner::Scanner& scanner;
  const cfg::Grammar& grammar;
  cfg::RightParts right_parts;
};

}  // namespace readback::explain

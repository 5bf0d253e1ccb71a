// What the marks of each printed notation look like.
#pragma once

#include <string_view>
#include <vector>

#include "notation/load.hpp"
#include "notation/marks.hpp"

namespace readback::notation {

/// A notation as one report uses it.
struct Dialect {
  Notation notation;
  /// What stands between a rule's name and its right part. Empty for any such sign.
  std::string_view sign = {};
  bool has_bare_terminals = false;

  template <class... Notations>
  bool is(Notations... notations) const {
    return ((notation == notations) || ...);
  }
};

std::vector<Mark> scan(const text::Source& source, const Dialect& dialect);

/// The marks that all notations share, for a first look at a file.
std::vector<Mark> survey(const text::Source& source);

}  // namespace readback::notation

// What can be worked out about each rule: its sets, and its shortest examples.
#pragma once

#include <deque>
#include <map>
#include <optional>
#include <string>

#include "library/pipeline.hpp"

namespace readback::report {

struct Facts {
  bool is_nullable = false;
  BitSet first;  ///< tokens
  BitSet follow;
  std::optional<std::string> example;  ///< a shortest text that is not empty
};

/// By name, for each token and for each rule that one of the start rules reaches. Tokens have
/// nothing but an example.
std::map<std::string, Facts> find_facts(const std::deque<library::Analysis>& analyses);

}  // namespace readback::report

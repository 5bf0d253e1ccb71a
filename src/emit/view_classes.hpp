// The view classes that mirror a grammar's rules, before they are written as C++.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "emit/names.hpp"
#include "emit/rule_set.hpp"

namespace readback::emit {

/// What runtime/shapes.hpp has a type for.
struct ViewShape {
  enum class Kind : std::uint8_t { token, rule, nested, at, option, repeat, list, every };

  Kind kind = Kind::token;
  /// The number of a rule or of a nested class; of `at`, its first and last part; of a `list`, the
  /// sizes of its element and its separator.
  std::uint32_t first = 0;
  std::uint32_t second = 0;
  std::vector<ViewShape> inner = {};  ///< one, from `at` on
};

/// What something would like to be called. The names of its neighbours have a say too.
struct Wish {
  Words words;
  bool is_label = false;
};

struct ViewField {
  ViewShape shape;
  Wish wish;
  Words keyword = {};  ///< that stands right before it, and tells it from a namesake
  std::string name = {};
};

/// It has either fields or alternatives.
struct ViewClass {
  Wish wish;
  std::vector<std::string> comment;
  bool is_choice = false;
  std::vector<ViewField> fields = {};
  std::vector<ViewShape> alternatives = {};
  std::vector<ViewClass> nested = {};
  std::string name = {};
};

/// One for each rule, with all names given.
std::vector<ViewClass> view_classes(const RuleSet& rules);

}  // namespace readback::emit

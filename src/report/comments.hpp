// What a grammar's files say beside the rules: comments, and the numbers of productions.
#pragma once

#include <map>
#include <string>

#include "report/rulebook.hpp"

namespace readback::report {

/// Each member gives a `p` element, or nothing.
class Comments {
 public:
  Comments(const text::Sources& sources, const Rulebook& book);

  /// The comment with which the grammar's own file starts, unless that is a rule's.
  const std::string& of_file() const { return of_file_; }
  /// The comment on the lines right above a rule.
  std::string above(const grammar::Definition& definition) const;

 private:
  std::string of_file_;
  std::map<const grammar::Definition*, std::string> of_rules_;
};

/// A number such as `[12]` or `6.4.3` before the rule's name, as a `span` element; or nothing.
std::string production_number(const grammar::Definition& definition);

}  // namespace readback::report

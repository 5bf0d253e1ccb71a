// The source text of rules, with links.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "report/marks.hpp"
#include "report/rulebook.hpp"

namespace readback::report {

class Listings {
 public:
  explicit Listings(const Rulebook& book);

  /// A `pre` element. Each symbol in it has its offset in the file as `data-at`.
  std::string of(RuleIndex rule, const Marks& marks) const;

 private:
  std::vector<text::Span> stretches(const grammar::Definition& definition) const;
  /// Where the first rule after `span`'s start begins, or the file ends.
  std::uint32_t next_rule(text::Span span) const;

  const Rulebook& book_;
  std::map<const text::Source*, std::vector<std::uint32_t>> rule_starts_;
};

}  // namespace readback::report

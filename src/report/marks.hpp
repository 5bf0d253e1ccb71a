// From the places that diagnostics name to the parts of rules that stand there.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>

#include <vector>

#include "report/rulebook.hpp"

namespace readback::report {

/// A sign on a part of a diagram.
struct Badge {
  std::string text;
  std::string target;  ///< the id that it links to, if any

  bool operator==(const Badge&) const = default;
};

struct SpanOrder {
  bool operator()(const text::Span& left, const text::Span& right) const;
};

/// The badges of one rule, by the spans of its parts.
using Marks = std::map<text::Span, std::vector<Badge>, SpanOrder>;

struct Site {
  RuleIndex rule;
  text::Span span;  ///< of a part of the right part, or of the rule's name
};

class Sites {
 public:
  explicit Sites(const Rulebook& book);

  /// Nothing for a place outside the rules, as in a directive.
  std::optional<Site> at(const Place& place) const;

 private:
  void add(RuleIndex rule, text::Span span);

  struct File {
    std::vector<std::uint32_t> line_starts;
    std::map<std::uint32_t, std::vector<Site>> by_offset;
  };

  std::map<const text::Source*, File> files_;
};

}  // namespace readback::report

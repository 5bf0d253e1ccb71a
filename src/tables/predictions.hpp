// An LL(1) parser's tables. See runtime/ll_driver.hpp for what they mean.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "ll/table.hpp"
#include "readback/runtime/ll_driver.hpp"
#include "tables/program.hpp"

namespace readback::tables {

/// The predictive table as steps, to be packed like any others. It must have no conflicts.
Program assemble(const cfg::Grammar& grammar, const ll::Table& table);

/// Owns what a runtime::detail::Productions views. Moving it keeps the views valid.
class RightSides {
 public:
  RightSides(const cfg::Grammar& grammar, const Labels& labels,
             const std::optional<grammar::Omission>& omission);
  RightSides(RightSides&&) = default;
  RightSides& operator=(RightSides&&) = default;

  const runtime::detail::Productions& productions() const { return productions_; }

 private:
  std::vector<std::uint32_t> rules_of_states_;
  std::vector<std::uint32_t> bounds_{0};
  std::vector<runtime::detail::Goal> goals_;
  std::vector<std::uint32_t> closers_;
  runtime::detail::Productions productions_{};
};

}  // namespace readback::tables

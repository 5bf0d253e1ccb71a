// The labels of nodes, and what trees need to know of the grammar. See runtime/syntax.hpp.
#pragma once

#include <cstdint>
#include <deque>
#include <string>
#include <vector>

#include "cfg/representation.hpp"
#include "readback/runtime/syntax.hpp"

namespace readback::tables {

/// Owns what a runtime::detail::Syntax views. Moving it keeps the views valid.
class Labels {
 public:
  Labels(const grammar::Grammar& author, const cfg::Grammar& grammar, cfg::RightParts right_parts);
  Labels(Labels&&) = default;
  Labels& operator=(Labels&&) = default;

  /// The label of the symbol at `index` in a production's right side.
  std::uint32_t of(const cfg::Grammar& grammar, cfg::ProductionId production,
                   std::size_t index) const;

  runtime::detail::Syntax syntax() const;

 private:
  void add_parts(const regular::Expression& expression, std::uint32_t& next_label);
  void add_moves(const grammar::StateDiagram& diagram, std::uint32_t first_label);
  std::string_view keep(const std::string& name) { return names_.emplace_back(name); }

  std::uint32_t token_count_;
  std::deque<std::string> names_;
  std::vector<runtime::detail::SymbolInfo> symbols_;
  std::vector<std::uint32_t> label_symbols_;
  std::vector<runtime::detail::Part> parts_;
  std::vector<runtime::detail::AutomatonMove> moves_;
  std::vector<std::uint32_t> first_labels_;  // for each rule
};

}  // namespace readback::tables

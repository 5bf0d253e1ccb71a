// Which reading of an ambiguous input the author wants, as the GLR driver takes it.
#pragma once

#include <vector>

#include "cfg/grammar.hpp"
#include "readback/runtime/readings.hpp"

namespace readback::tables {

class Wishes {
 public:
  Wishes(const grammar::Grammar& author, const cfg::Grammar& grammar);
  Wishes(const Wishes&) = delete;
  Wishes& operator=(const Wishes&) = delete;

  const runtime::detail::Wishes& view() const { return view_; }

 private:
  std::vector<runtime::detail::SymbolWish> symbols_;
  runtime::detail::Wishes view_;
};

}  // namespace readback::tables

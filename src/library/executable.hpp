// A parser's tables, ready to run at once or to be written as C++.
#pragma once

#include <optional>
#include <string_view>
#include <vector>

#include "emit/cpp.hpp"
#include "library/pipeline.hpp"
#include "readback/runtime/session.hpp"
#include "tables/forward.hpp"
#include "tables/packing.hpp"
#include "tables/predictions.hpp"
#include "tables/ways_out.hpp"
#include "tables/wishes.hpp"

namespace readback::library {

class Executable {
 public:
  /// The analysis must be sound, and outlive this.
  explicit Executable(const Analysis& analysis,
                      tables::Packing packing = tables::Packing::displacement);

  /// The result must not outlive this, unless the session owns it.
  runtime::Result parse(std::string_view text, runtime::detail::Session& session) const;
  bool validate(std::string_view text, runtime::detail::Session& session) const;

  emit::ParserParts parts() const;

  const runtime::detail::Syntax& syntax() const { return syntax_; }
  const tables::Program& program() const { return program_; }
  const tables::PackedProgram& packed() const { return packed_; }
  /// Null unless the parser is predictive.
  const runtime::detail::Productions* productions() const {
    return right_sides_ ? &right_sides_->productions() : nullptr;
  }

  /// Calls `use` with the runtime's view of the packed tables.
  template <class Use>
  auto with_tables(Use use) const {
    return packed_.packing == tables::Packing::displacement ? use(packed_.displaced())
                                                            : use(packed_.merged());
  }

 private:
  template <class Use>
  auto with_engine(Use use) const;

  const grammar::Grammar& author_;
  const cfg::Grammar& grammar_;
  const scanner::Scanner& scanner_;
  runtime::detail::ScannerTables scanner_tables_;
  tables::Labels labels_;
  runtime::detail::Syntax syntax_;
  tables::Program program_;
  tables::PackedProgram packed_;
  std::optional<tables::ForwardCells> forward_;  // unless it is predictive
  std::optional<tables::WaysOut> ways_out_;      // likewise
  std::optional<tables::RightSides> right_sides_;
  std::optional<tables::Wishes> wishes_;  // if there are forks
};

}  // namespace readback::library

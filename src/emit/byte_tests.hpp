// How a directly coded scanner tests for sets of bytes.
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "emit/code.hpp"
#include "regular/range_set.hpp"
#include "support/interner.hpp"

namespace readback::emit {

class ByteTests {
 public:
  /// An expression for whether `byte` is one of `bytes`.
  std::string condition(const regular::RangeSet& bytes, std::string_view byte);

  /// The name of a runtime::detail::Run, if the bytes are simple enough for vector instructions.
  std::optional<std::string> run(const regular::RangeSet& bytes);

  /// Defines what those refer to.
  void write(Code& constants) const;

 private:
  Interner<regular::RangeSet> sets_;
  Interner<std::string> runs_;
};

}  // namespace readback::emit

// Decision trees over the stack, shortened as appendix A.2 says.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "support/interner.hpp"
#include "tables/program.hpp"

namespace readback::tables {

/// Equal steps are one step, which is rule (c).
using StepPool = Interner<Step>;

/// If the top of the stack matches `pattern`, the parser goes on with `step`.
struct Case {
  lr::Pattern pattern;
  std::uint32_t step;

  bool operator==(const Case&) const = default;
  std::size_t hash() const { return hash_of(pattern, step); }
};

/// The value that most keys have; of several, the least.
std::uint32_t most_common(const Row& row);

/// A step whose row leaves out the keys that lead to `otherwise`.
Step with_default(Op op, std::uint32_t argument, Row row, std::uint32_t otherwise);

/// A test, or if it would always go one way, the step there: rule (b).
std::uint32_t add_test(StepPool& steps, Op op, std::uint32_t argument, Row row,
                       std::uint32_t otherwise);

/// The tests that pick among ascending cases, of which every possible stack matches exactly one.
/// What cannot be on the stack is never tested for; a single outcome needs no test: rule (a).
std::uint32_t add_decision_tree(StepPool& steps, std::span<const Case> cases);

}  // namespace readback::tables

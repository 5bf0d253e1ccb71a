// Packed tables against the rows that they were made from.
#include "tables/packing.hpp"

#include <gtest/gtest.h>

#include <map>

#include "support/random_grammar.hpp"
#include "tables/inheritance.hpp"

namespace readback::testing {
namespace {

constexpr std::uint32_t kKeys = 300;
constexpr std::uint32_t kOutcomes = 400;

/// Shifts, and then tests whose rows each are an earlier one with a few changes.
tables::Program family_of_rows(Random& random, std::uint32_t count) {
  tables::Program program;
  program.first_steps = {0};
  program.symbol_count = kKeys;
  program.steps.resize(kOutcomes, {tables::Op::shift, 0, 0, {}});
  std::vector<std::map<std::uint32_t, std::uint32_t>> rows(1);
  for (std::uint32_t key = 0; key < kKeys; key += 1 + random.below(2)) rows[0][key] = key;
  while (rows.size() <= count) {
    auto row = rows[random.below(rows.size())];
    for (std::uint32_t changes = random.below(8); changes > 0; --changes) {
      row[random.below(kKeys)] = random.below(kOutcomes);
      row.erase(random.below(kKeys));
    }
    const tables::Op op = random.below(4) == 0 ? tables::Op::test_symbol : tables::Op::test_token;
    program.steps.push_back({op, random.below(2), random.below(3), {row.begin(), row.end()}});
    rows.push_back(std::move(row));
  }
  return program;
}

/// Returns the most look-ups that any key took.
template <class Tables>
int expect_same_outcomes(const tables::Program& program, const Tables& packed) {
  int most = 0;
  for (const std::uint32_t index : IdRange<std::uint32_t>(kOutcomes, program.steps.size())) {
    const tables::Step& test = program.steps[index];
    std::vector<std::uint32_t> expected(kKeys + 1, test.next);
    for (const auto& [key, value] : test.row) expected[key] = value;
    std::vector<std::uint32_t> found;
    for (const std::uint32_t key : indices(expected)) {
      std::uint32_t next = index;
      int look_ups = 0;
      for (; packed.steps[next].op == test.op && packed.steps[next].argument == test.argument;
           ++look_ups) {
        next = packed.rows.look_up(packed.steps[next], key);
      }
      found.push_back(next);
      most = std::max(most, look_ups);
    }
    EXPECT_EQ(found, expected) << "step " << index;
  }
  return most;
}

TEST(Packing, OfASmallProgramTakesOneLookUp) {
  Random random(1);
  const tables::Program program = family_of_rows(random, 40);
  const tables::PackedProgram packed = tables::pack(program, tables::Packing::displacement);
  EXPECT_EQ(expect_same_outcomes(program, packed.displaced()), 1);
}

TEST(Packing, OfALargeProgramStoresOnlyDifferences) {
  Random random(2);
  const tables::Program program = family_of_rows(random, 250);
  std::size_t entries = 0;
  for (const tables::Step& step : program.steps) entries += step.row.size();

  const tables::PackedProgram displaced = tables::pack(program, tables::Packing::displacement);
  EXPECT_LE(expect_same_outcomes(program, displaced.displaced()), 4);
  std::size_t stored = 0;
  for (const tables::Row& row : tables::share_rows(program).rows) stored += row.size();
  EXPECT_LT(stored, entries / 4);
  const tables::PackedProgram merged = tables::pack(program, tables::Packing::row_column);
  EXPECT_LE(expect_same_outcomes(program, merged.merged()), 4);
}

}  // namespace
}  // namespace readback::testing

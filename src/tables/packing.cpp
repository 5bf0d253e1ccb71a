#include "tables/packing.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <utility>

#include "support/interner.hpp"
#include "support/sorted.hpp"
#include "tables/inheritance.hpp"

namespace readback::tables {
namespace {

/// The indices of `rows`, the fullest first: those are the hardest to fit.
template <class Rows>
std::vector<std::uint32_t> fullest_first(const Rows& rows) {
  std::vector<std::uint32_t> order(rows.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](auto index) { return rows[index].size(); });
  return order;
}

/// The least offset from `first` on that is not `taken`, and puts no key of the row on a `full`
/// slot. It tries 64 at a time.
std::uint32_t first_fit(const Row& row, std::uint32_t first, const BitSet& taken,
                        const BitSet& full) {
  for (;; first += 64) {
    std::uint64_t open = ~taken.window(first);
    for (auto entry = row.begin(); open != 0 && entry != row.end(); ++entry) {
      open &= ~full.window(std::size_t{first} + entry->first);
    }
    if (open != 0) return first + static_cast<std::uint32_t>(std::countr_zero(open));
  }
}

/// Tarjan and Yao's first fit. No two rows share an offset, so a slot's key tells whose it is.
std::vector<std::uint32_t> displace(const Interner<Row>& rows, std::uint32_t unused_key,
                                    PackedProgram& packed) {
  constexpr std::uint32_t kMostSlotsToSearch = 1U << 16U;  // which keeps the time linear
  std::vector<std::uint32_t> offsets(rows.size());
  BitSet taken;
  BitSet full;
  std::uint32_t first_free = 0;
  for (const std::uint32_t index : fullest_first(rows)) {
    const Row& row = rows[index];
    const std::uint32_t first =
        row.empty() ? 0 : first_free - std::min(first_free, row.front().first);
    const std::uint32_t offset = offsets[index] = first_fit(row, first, taken, full);
    taken.insert(offset);
    for (const auto& [key, value] : row) {
      packed.keys.resize(std::max<std::size_t>(packed.keys.size(), offset + key + 1), unused_key);
      packed.values.resize(packed.keys.size());
      packed.keys[offset + key] = key;
      packed.values[offset + key] = value;
      full.insert(offset + key);
    }
    if (offset > first_free + kMostSlotsToSearch) first_free = offset - kMostSlotsToSearch;
    while (full.contains(first_free)) ++first_free;
  }
  return offsets;
}

struct Overlay {
  std::vector<std::uint32_t> group_of;
  std::vector<Row> groups;
};

/// Lays rows over one another wherever they have no key with two values.
template <class Rows>
Overlay overlay(const Rows& rows) {
  Overlay result{std::vector<std::uint32_t>(rows.size()), {}};
  for (const std::uint32_t index : fullest_first(rows)) {
    auto group = std::ranges::find_if(result.groups, [&](const Row& other) {
      return std::ranges::all_of(rows[index], [&](const auto& entry) {
        const auto found =
            std::ranges::lower_bound(other, entry.first, {}, &Row::value_type::first);
        return found == other.end() || found->first != entry.first || found->second == entry.second;
      });
    });
    if (group == result.groups.end()) group = result.groups.emplace(group);
    append(*group, rows[index]);
    sort_unique(*group);
    result.group_of[index] = static_cast<std::uint32_t>(group - result.groups.begin());
  }
  return result;
}

/// Merges rows, then the columns of what remains. A mask of bits keeps which entries a row had.
std::vector<std::uint32_t> merge(const Interner<Row>& rows, std::uint32_t key_count,
                                 PackedProgram& packed) {
  const Overlay by_row = overlay(rows);
  std::vector<Row> columns(key_count);
  for (const std::uint32_t group : indices(by_row.groups)) {
    for (const auto& [key, value] : by_row.groups[group]) columns[key].emplace_back(group, value);
  }
  const Overlay by_column = overlay(columns);
  const std::uint32_t width = size32(by_column.groups);
  packed.columns = by_column.group_of;
  packed.values.resize(by_row.groups.size() * width);
  for (const std::uint32_t column : indices(by_column.groups)) {
    for (const auto& [group, value] : by_column.groups[column])
      packed.values[group * width + column] = value;
  }

  std::vector<std::uint32_t> numbers;
  for (const std::uint32_t index : indices(rows)) {
    numbers.push_back(index);
    packed.row_starts.push_back(by_row.group_of[index] * width);
    const std::uint32_t start = packed.mask_starts.emplace_back(size32(packed.masks));
    for (const auto& entry : rows[index]) {
      packed.masks.resize(start + entry.first / 8 + 1);
      packed.masks.back() |= static_cast<std::uint8_t>(1U << (entry.first % 8));
    }
  }
  packed.mask_starts.push_back(size32(packed.masks));
  return numbers;
}

}  // namespace

std::size_t PackedProgram::cell_bytes() const {
  std::uint32_t all = 0;
  for (const auto* cells : {&first_steps, &values, &keys, &row_starts, &columns, &mask_starts}) {
    for (const std::uint32_t cell : *cells) all |= cell;
  }
  for (const auto& step : steps) all |= step.argument | step.row | step.next;
  return all <= 0xFFFF ? 2 : 4;
}

std::size_t PackedProgram::bytes() const {
  const std::size_t cells = first_steps.size() + 4 * steps.size() + values.size() + keys.size() +
                            row_starts.size() + columns.size() + mask_starts.size();
  return cells * cell_bytes() + masks.size();
}

PackedProgram pack(const Program& program, Packing packing) {
  PackedProgram packed;
  packed.packing = packing;
  packed.first_steps = program.first_steps;
  packed.lookahead = program.lookahead;

  auto [steps, rows] = share_rows(program);
  packed.steps = std::move(steps);
  std::uint32_t key_count = 0;
  for (const Row& row : rows) {
    if (!row.empty()) key_count = std::max(key_count, row.back().first + 1);
  }
  // No state, symbol or token has this number, not even the one for text that is no token.
  const std::uint32_t unused_key = std::max(size32(program.first_steps), program.symbol_count) + 1;
  const std::vector<std::uint32_t> places = packing == Packing::displacement
                                                ? displace(rows, unused_key, packed)
                                                : merge(rows, key_count, packed);
  for (auto& step : packed.steps) step.row = places[step.row];
  return packed;
}

}  // namespace readback::tables

#include "tables/inheritance.hpp"

#include <algorithm>
#include <iterator>
#include <tuple>
#include <utility>

namespace readback::tables {
namespace {

/// Tables with fewer entries than this are small enough as they are, and faster.
constexpr std::size_t kEntriesOfLargeProgram = 32'768;
constexpr std::size_t kShortestHeir = 16;
constexpr std::uint32_t kMostAncestors = 3;
/// Rows come in the order of their lengths, so the latest are the likeliest parents.
constexpr std::size_t kParentsToTry = 256;
/// What a further step takes up, counted in entries.
constexpr std::size_t kStepCost = 2;

/// Calls `differs(key, value)` for each entry that a row over `inherited` needs to act as `test`,
/// for as long as that returns true.
template <class Differs>
void compare_rows(const Step& test, const Row& inherited, Differs differs) {
  auto own = test.row.begin();
  for (const auto& [key, value] : inherited) {
    for (; own != test.row.end() && own->first < key; ++own) {
      if (!differs(own->first, own->second)) return;
    }
    const bool has_key = own != test.row.end() && own->first == key;
    const std::uint32_t wanted = has_key ? (own++)->second : test.next;
    if (wanted != value && !differs(key, wanted)) return;
  }
  while (own != test.row.end() && differs(own->first, own->second)) ++own;
}

class Heredity {
 public:
  explicit Heredity(SharedRows& shared) : shared_(shared) {}

  /// The step that does what `test` does, with the parent that leaves the least to store.
  RowStep add(const Step& test) {
    const std::uint32_t parent = best_parent(test);
    if (parent == kNone) {
      members_.push_back({test.row, shared_.rows.intern(test.row), kNone, 0});
      return {test.op, test.argument, members_.back().row, test.next};
    }
    Row own;
    compare_rows(test, members_[parent].whole, [&](std::uint32_t key, std::uint32_t value) {
      own.emplace_back(key, value);
      return true;
    });
    if (own.empty()) return step_for(parent, test);

    const std::uint32_t row = shared_.rows.intern(own);
    if (const std::uint32_t ancestors = members_[parent].ancestors + 1;
        ancestors < kMostAncestors) {
      Row whole;
      std::ranges::set_union(own, members_[parent].whole, std::back_inserter(whole), {},
                             &Row::value_type::first, &Row::value_type::first);
      members_.push_back({std::move(whole), row, parent, ancestors});
    }
    return {test.op, test.argument, row, number_of(step_for(parent, test))};
  }

 private:
  /// A row that can have heirs.
  struct Member {
    Row whole;  ///< with all that it inherits
    std::uint32_t row;
    std::uint32_t parent;
    std::uint32_t ancestors;
  };

  std::uint32_t best_parent(const Step& test) const {
    std::uint32_t best = kNone;
    std::size_t least = test.row.size() / 2;
    const std::size_t oldest = members_.size() - std::min(members_.size(), kParentsToTry);
    for (std::uint32_t index = size32(members_); index-- > oldest;) {
      const Member& member = members_[index];
      std::size_t cost = kStepCost * (member.ancestors + 1);
      if (member.whole.size() + least <= test.row.size() + cost) continue;
      compare_rows(test, member.whole, [&](auto, auto) { return ++cost < least; });
      if (cost >= least) continue;
      least = cost;
      best = index;
    }
    return best;
  }

  /// Looks where `test` looks, through the member's row and its ancestors', and has its default.
  RowStep step_for(std::uint32_t member, const Step& test) {
    const std::uint32_t parent = members_[member].parent;
    return {test.op, test.argument, members_[member].row,
            parent == kNone ? test.next : number_of(step_for(parent, test))};
  }

  std::uint32_t number_of(const RowStep& step) {
    const auto [entry, is_new] =
        numbers_.try_emplace({step.op, step.argument, step.row, step.next}, size32(shared_.steps));
    if (is_new) shared_.steps.push_back(step);
    return entry->second;
  }

  SharedRows& shared_;
  std::vector<Member> members_;
  HashMap<std::tuple<Op, std::uint32_t, std::uint32_t, std::uint32_t>, std::uint32_t> numbers_;
};

}  // namespace

SharedRows share_rows(const Program& program) {
  std::size_t entries = 0;
  for (const Step& step : program.steps) entries += step.row.size();
  // A predictive table has no states, and its rows give productions rather than steps.
  const bool inherits = entries >= kEntriesOfLargeProgram && !program.first_steps.empty();

  SharedRows shared;
  std::vector<std::uint32_t> heirs;
  for (const Step& step : program.steps) {
    const bool is_heir = inherits && step.is_test() && step.row.size() >= kShortestHeir;
    if (is_heir) heirs.push_back(size32(shared.steps));
    shared.steps.push_back(
        {step.op, step.argument, is_heir ? kNone : shared.rows.intern(step.row), step.next});
  }
  std::ranges::stable_sort(heirs, {}, [&](auto index) { return program.steps[index].row.size(); });
  Heredity heredity(shared);
  for (const std::uint32_t index : heirs) {
    const RowStep step = heredity.add(program.steps[index]);
    shared.steps[index] = step;
  }
  return shared;
}

}  // namespace readback::tables

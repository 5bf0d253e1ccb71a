#include "emit/bounds_checks.hpp"

#include <algorithm>

#include "support/graph.hpp"

namespace readback::emit {
namespace {

/// For each label its strongly connected component, where no way leads through a check. A component
/// has a greater number than those that it reaches.
std::vector<std::uint32_t> unchecked_components(const std::vector<Stretch>& stretches,
                                                const std::vector<bool>& checked) {
  Graph graph(checked.size());
  for (const auto& [from, to, length] : stretches) {
    if (!checked[to]) graph[from].push_back(to);
  }
  std::vector<std::uint32_t> numbers(checked.size());
  const std::vector<std::vector<std::uint32_t>> all = components(graph);
  for (const std::uint32_t number : indices(all)) {
    for (const std::uint32_t label : all[number]) numbers[label] = number;
  }
  return numbers;
}

}  // namespace

std::size_t place_checks(const std::vector<Stretch>& stretches, std::size_t most,
                         std::vector<bool>& checked) {
  std::vector<std::uint32_t> component = unchecked_components(stretches, checked);
  for (const auto& [from, to, length] : stretches) {
    if (length > 0 && component[from] == component[to]) checked[to] = true;
  }

  // No cycle moves any more, so the labels of a component have the same longest path.
  component = unchecked_components(stretches, checked);
  std::vector<Stretch> backwards = stretches;
  std::ranges::stable_sort(backwards, {},
                           [&](const Stretch& each) { return component[each.from]; });
  std::vector<std::size_t> longest(checked.size());
  std::size_t slack = 0;
  for (const auto& [from, to, length] : backwards) {
    const std::size_t rest = longest[component[to]];
    if (length > 0 && rest > 0 && length + rest > most) checked[to] = true;
    const std::size_t path = length + (checked[to] ? 0 : rest);
    longest[component[from]] = std::max(longest[component[from]], path);
    slack = std::max(slack, path);
  }
  return slack;
}

CheckedBlocks::Offset CheckedBlocks::start(const std::string& label, bool is_checked) {
  blocks_.push_back({labels_.intern(label), is_checked, {}});
  return {blocks_.back().label};
}

std::string CheckedBlocks::go(Offset from, const std::string& label) {
  stretches_.push_back({from.label, labels_.intern(label), from.length});
  return "goto " + label + ";";
}

std::size_t CheckedBlocks::write(Code& out, std::string_view check, std::size_t most) const {
  std::vector<bool> checked(labels_.size());
  checked[kCheck] = true;
  for (const Block& block : blocks_) checked[block.label] = block.is_checked;
  const std::size_t slack = place_checks(stretches_, most, checked);
  for (const Block& block : blocks_) {
    out.line("{}:", labels_[block.label]);
    if (checked[block.label]) out.line("  {}", check);
    out.append(block.code);
  }
  return slack;
}

}  // namespace readback::emit

// Views as text.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cctype>

#include "inspect/view.hpp"
#include "readback/runtime/place.hpp"
#include "support/id.hpp"
#include "support/interner.hpp"

namespace readback::inspect {
namespace {

using runtime::detail::count_characters;

/// A grid that would be wider is set as a list.
constexpr std::size_t kWidestGrid = 160;
constexpr std::size_t kGutter = 2;

std::string capitals(std::string word) {
  for (char& c : word) c = static_cast<char>(std::toupper(static_cast<unsigned char>(c)));
  return word;
}

class Grid {
 public:
  explicit Grid(const Table& table) : table_(table) {
    for (const std::uint32_t index : indices(table.columns)) {
      const auto& [name, group] = table.columns[index];
      names_[index].text = name.text;
      if (index == 0 || group == table.columns[index - 1].group) continue;
      groups_[index].text = capitals(group);
    }
    widths_.resize(table.columns.size());
    widen(names_);
    for (const Table::Row& row : table.rows) widen(row);
    // A group's title may stand above all of its columns.
    for (const auto& [first, title] : groups_) {
      const auto next = groups_.upper_bound(first);
      const std::size_t end = next == groups_.end() ? widths_.size() : next->first;
      widths_[end - 1] +=
          title.text.size() + kGutter - std::min(title.text.size() + kGutter, width_of(first, end));
    }
  }

  /// The last column needs no room, unless it is one of a group.
  bool fits() const {
    return width_of(0, widths_.size() - (groups_.empty() ? 1 : 0)) <= kWidestGrid;
  }

  std::string text() const {
    std::string out = (groups_.empty() ? "" : line(groups_)) + line(names_);
    for (const Table::Row& row : table_.rows) out += line(row);
    return out;
  }

 private:
  void widen(const Table::Row& row) {
    for (const auto& [index, cell] : row) {
      widths_[index] = std::max<std::size_t>(widths_[index], count_characters(cell.text));
    }
  }

  std::size_t width_of(std::size_t first, std::size_t end) const {
    std::size_t width = 0;
    for (std::size_t index = first; index < end; ++index) width += widths_[index] + kGutter;
    return width;
  }

  std::string line(const Table::Row& row) const {
    std::string out;
    std::size_t place = 0;
    const auto put = [&](const std::string& text) {
      out.append(place - count_characters(out), ' ').append(text);
    };
    for (const std::uint32_t index : indices(widths_)) {
      if (groups_.contains(index)) {
        put("|");
        place += 2;
      }
      const auto cell = row.find(index);
      if (cell != row.end() && !cell->second.text.empty()) put(cell->second.text);
      place += widths_[index] + kGutter;
    }
    return out + '\n';
  }

  const Table& table_;
  Table::Row groups_;  // at the first column of each
  Table::Row names_;
  std::vector<std::size_t> widths_;
};

/// A row's first cell, and under it the others. Equal cells of a group share a line.
std::string row_as_list(const Table& table, const Table::Row& row) {
  std::string out = fmt::format("{} {}\n", table.columns[0].name.text, row.at(0).text);
  Interner<std::pair<std::string, std::string>> cells;
  std::vector<std::string> heads;
  for (const auto& [index, cell] : row) {
    if (index == 0 || cell.text.empty()) continue;
    const auto& [name, group] = table.columns[index];
    const std::uint32_t line = cells.intern({group.empty() ? name.text : group, cell.text});
    if (line == heads.size()) {
      heads.push_back(group.empty() ? name.text : capitals(group) + " " + name.text);
    } else {
      heads[line].append(", ").append(name.text);
    }
  }
  for (const std::uint32_t line : indices(heads)) {
    out += fmt::format("  {}: {}\n", heads[line], cells[line].second);
  }
  return out;
}

std::string table_as_text(const Table& table) {
  std::string out = table.caption.empty() ? "" : table.caption + '\n';
  if (const Grid grid(table); grid.fits()) return out + grid.text();
  for (const Table::Row& row : table.rows) out += row_as_list(table, row);
  return out;
}

std::string state_as_text(const Diagram::State& state) {
  std::string out = fmt::format("state {}{}{}{}\n", state.name.text, state.start ? ", start" : "",
                                state.final ? ", final" : "", state.conflict ? ", conflict" : "");
  for (const auto& note : state.notes) out += fmt::format("  {}\n", note.second.text);
  for (const auto& [label, to] : state.moves)
    out += fmt::format("  {} ⇒ {}\n", label.text, to.text);
  return out;
}

}  // namespace

std::string to_text(const View& view) {
  std::vector<std::string> blocks;
  if (!view.heading.text.empty()) blocks.push_back(view.heading.text + '\n');
  for (const Table& table : view.tables) {
    if (!table.rows.empty()) blocks.push_back(table_as_text(table));
  }
  for (const Diagram& diagram : view.diagrams) {
    std::string& block = blocks.emplace_back();
    if (!diagram.name.text.empty()) block = diagram.name.text + ":\n";
    for (const Diagram::State& state : diagram.states) block += state_as_text(state);
  }
  return fmt::format("{}", fmt::join(blocks, "\n"));
}

}  // namespace readback::inspect

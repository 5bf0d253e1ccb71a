// The sizes of the three machines, and the frame in which a script shows one state.
#include <fmt/format.h>

#include <optional>

#include "report/sections.hpp"

namespace readback::report {
namespace {

/// A machine that is built only for its size may have so many states.
constexpr std::size_t kCheapStates = 4'000;

std::string size_cells(const lr::Parser& parser) {
  const lr::ActionCounts counts = lr::count_actions(parser);
  return fmt::format("<td>{}</td><td>{}</td><td>{}</td><td>{}</td><td>{}</td>",
                     grouped(parser.machine.state_count()),
                     grouped(parser.machine.transitions().size()), grouped(counts.shift),
                     grouped(counts.reduce), parser.decisions.has_conflicts() ? "yes" : "no");
}

std::string remark_cells(const std::string& remark) {
  return fmt::format(R"(<td colspan="5" class="aside">{}</td>)", remark);
}

std::string cells_for(const Page& page, lr::MachineKind kind) {
  const library::Analysis& analysis = page.analysis;
  lr::Construction construction = page.material.settings.construction;
  std::optional<lr::Parser> other;
  if (kind != construction.machine) {
    Budget budget = page.material.settings.budget;
    budget.max_states = std::min(budget.max_states, kCheapStates);
    construction.machine = kind;
    construction.determined = lr::Determined::nothing;
    try {
      budget.check_states(analysis.parser->machine.state_count());
      other = lr::construct(*analysis.grammar, *analysis.representation, construction, budget);
    } catch (const LimitExceeded&) {
      return remark_cells("too large to build for its size alone");
    }
  }
  const lr::Parser& parser = other ? *other : *analysis.parser;
  if (kind == lr::MachineKind::minimal && !parser.machine.items.empty()) {
    return remark_cells("not minimised, as some states look further ahead than others");
  }
  return size_cells(parser);
}

std::string size_table(const Page& page) {
  constexpr std::pair<const char*, lr::MachineKind> kKinds[] = {
      {"canonical", lr::MachineKind::canonical},
      {"reduced", lr::MachineKind::reduced},
      {"minimal", lr::MachineKind::minimal}};
  std::string out =
      R"(<div class="scrolls"><table id="sizes"><tr><th>Machine</th><th>States</th><th>Moves</th>)"
      "<th>Shifts</th><th>Reductions</th><th>Conflicts</th></tr>";
  for (const auto& [name, kind] : kKinds) {
    const bool is_shown = kind == page.material.settings.construction.machine;
    out += fmt::format("<tr><th>{}{}</th>{}</tr>", name,
                       is_shown ? R"( <span class="tag">shown</span>)" : "", cells_for(page, kind));
  }
  return out + "</table></div>";
}

}  // namespace

std::string machine_section(Page& page) {
  if (!page.analysis.parser) return "";
  page.data["machine"] = machine_data(page.subject);
  return fmt::format(
      R"(<section id="machine"><h2>Machine</h2>{}<div id="states"></div>)"
      "<noscript><p>Browsing the states needs JavaScript.</p></noscript></section>\n",
      size_table(page));
}

}  // namespace readback::report

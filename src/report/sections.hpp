// The sections of the page. Rules and conflicts are plain HTML, so they can be printed and read
// without scripts. The machine and the steps of a parse are too many for that, and go in as data.
#pragma once

#include <map>
#include <nlohmann/json.hpp>
#include <string>
#include <vector>

#include "explain/conflicts.hpp"
#include "inspect/views.hpp"
#include "report/comments.hpp"
#include "report/diagrams.hpp"
#include "report/report.hpp"

namespace readback::report {

using Json = nlohmann::json;

/// What the sections work from.
struct Page {
  explicit Page(const Material& given);

  const Material& material;
  const library::Analysis& analysis;
  Rulebook book;
  Comments comments;
  inspect::Subject subject;
  bool skips_blanks;
  std::vector<explain::Conflict> conflicts;  ///< and ambiguous right parts
  text::Diagnostics warnings;
  std::map<RuleIndex, Marks> marks;
  Json data = Json::object();  ///< for the scripts
};

/// Comes before the rules, for it adds the marks.
std::string conflicts_section(Page& page);
std::string warnings_section(const Page& page);
std::string rules_sections(const Page& page);
std::string machine_section(Page& page);
std::string parse_section(Page& page, const Parse& parse);

/// What assets/machine.js browses.
Json machine_data(inspect::Subject& subject);

/// The state that a parser's stack has on top, which holds no states of subgrammars.
std::uint32_t visible_top(const cfg::Grammar& grammar, const lr::Pattern& pattern);

/// Some input, for a `code` element. Blanks that the grammar does not skip are made visible.
std::string example_text(const Page& page, std::string_view text);

/// Ascending numbers as the first and the last of each run.
std::vector<std::uint32_t> as_ranges(const BitSet& set);

/// A rule's diagram in a `figure`; with `for_phones`, also a narrow one if that differs.
std::string rule_figure(const Rulebook& book, RuleIndex rule, const Marks& marks,
                        DiagramOptions options, bool for_phones);

}  // namespace readback::report

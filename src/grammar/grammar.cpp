#include "grammar/grammar.hpp"

#include <utility>

#include "text/report.hpp"
#include "text/words.hpp"

namespace readback::grammar {

std::vector<Rule::Occurrence> Rule::occurrences() const {
  std::vector<Occurrence> found;
  const auto leaves = regular::leaves(expression);
  found.reserve(written.size());
  for (const regular::Position position : indices(written)) {
    found.push_back(
        {written[position], diagram ? diagram->positions[position] : leaves[position]->span});
  }
  return found;
}

void Rule::set_marks(std::vector<PrecedenceMark> given) {
  marks = std::move(given);
  fixed_levels.clear();
  if (marks.empty()) return;
  std::optional<Level> of_empty;
  for (const std::uint32_t index : indices(marks)) {
    const regular::Expression& alternative = alternatives()[index];
    fixed_levels.insert(fixed_levels.end(), regular::leaves(alternative).size(),
                        marks[index].level);
    if (regular::is_nullable(alternative)) of_empty = marks[index].level;
  }
  fixed_levels.push_back(of_empty);
}

std::span<const regular::Expression> Rule::alternatives() const {
  const bool is_choice = marks.empty() ? expression.kind == regular::Expression::Kind::choice &&
                                             expression.label.empty()
                                       : marks.size() > 1;
  return is_choice ? std::span(expression.parts) : std::span(&expression, 1);
}

regular::Automaton Rule::automaton() const {
  if (diagram) return diagram->automaton;
  return text::blame(span, [&] { return regular::glushkov(expression); });
}

regular::RangeSet Grammar::letters(Symbol symbol) const {
  std::vector<regular::Range> ranges;
  for (const Symbol member : members(symbol)) ranges.push_back({member, member});
  return regular::RangeSet(std::move(ranges));
}

std::string Grammar::spelling(Symbol symbol) const { return text::visible(name(symbol)); }

std::string Grammar::spelling(const std::vector<Symbol>& symbols) const {
  std::string out;
  for (const Symbol symbol : symbols) out.append(out.empty() ? "" : " ").append(spelling(symbol));
  return out;
}

}  // namespace readback::grammar

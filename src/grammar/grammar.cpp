#include "grammar/grammar.hpp"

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

#include "grammar/grammar.hpp"

#include "text/report.hpp"
#include "text/words.hpp"

namespace readback::grammar {

std::vector<Rule::Occurrence> Rule::occurrences() const {
  std::vector<Occurrence> found;
  if (diagram) {
    for (const regular::Position position : indices(diagram->positions)) {
      found.push_back(
          {Symbol(diagram->automaton.letters[position].least()), diagram->positions[position]});
    }
  } else {
    for (const regular::Expression* leaf : regular::leaves(expression)) {
      found.push_back({Symbol(leaf->letter()), leaf->span});
    }
  }
  return found;
}

regular::Automaton Rule::automaton() const {
  if (diagram) return diagram->automaton;
  return text::blame(span, [&] { return regular::glushkov(expression); });
}

std::string Grammar::spelling(Symbol symbol) const { return text::visible(name(symbol)); }

std::string Grammar::spelling(const std::vector<Symbol>& symbols) const {
  std::string out;
  for (const Symbol symbol : symbols) out.append(out.empty() ? "" : " ").append(spelling(symbol));
  return out;
}

}  // namespace readback::grammar

#include "report/facts.hpp"

#include "cfg/first_follow.hpp"
#include "explain/phrases.hpp"

namespace readback::report {
namespace {

/// A rule that precedence has split has the sets of all its variants.
void add_sets(const library::Analysis& analysis, std::map<std::string, Facts>& all) {
  const cfg::Grammar& grammar = *analysis.representation;
  cfg::Words words(grammar.token_count, 1);
  cfg::FirstSets first(grammar, words);
  const std::vector<BitSet> follow = cfg::follow_sets(grammar, first);
  const BitSet empty{words.empty()};
  for (const Symbol symbol : IdRange<Symbol>(grammar.token_count, grammar.visible_count)) {
    Facts& facts = all[analysis.grammar->name(grammar.origin(symbol))];
    facts.is_nullable = facts.is_nullable || first.of(symbol).intersects(empty);
    facts.first.insert_all(first.of(symbol) - empty);
    facts.follow.insert_all(follow[symbol] - empty);
  }
}

void add_examples(const library::Analysis& analysis, std::map<std::string, Facts>& all) {
  const grammar::Grammar& author = *analysis.grammar;
  const cfg::Grammar& grammar = *analysis.representation;
  const explain::Samples samples(author, *analysis.scanner);
  const explain::Phrases phrases(grammar, samples);
  BitSet any_token;
  for (const Symbol token : IdRange<Symbol>(1, grammar.token_count)) any_token.insert(token);
  explain::Steps steps(limits::kExplanationSteps);
  const explain::Lookahead not_empty(phrases, {any_token}, steps);

  std::vector<explain::Phrase> best(author.symbol_count(), explain::Phrase::none());
  for (const Symbol symbol : IdRange<Symbol>(1, grammar.visible_count)) {
    best[grammar.origin(symbol)].improve(phrases.is_nullable(symbol)
                                             ? not_empty.advance({&symbol, 1}, 0).back()
                                             : phrases.shortest(symbol));
  }
  for (const Symbol symbol : indices<Symbol>(best)) {
    if (!best[symbol].is_spelled_out()) continue;
    std::optional<std::string>& example = all[author.name(symbol)].example;
    if (!example) example = samples.text(best[symbol].tokens);
  }
}

}  // namespace

std::map<std::string, Facts> find_facts(const std::deque<library::Analysis>& analyses) {
  std::map<std::string, Facts> all;
  for (const library::Analysis& analysis : analyses) {
    add_sets(analysis, all);
    add_examples(analysis, all);
  }
  return all;
}

}  // namespace readback::report

#include "explain/sentences.hpp"

#include <set>
#include <utility>

#include "support/limits.hpp"
#include "support/sorted.hpp"

namespace readback::explain {
namespace {

/// All that each symbol derives, one length after another.
class SentenceLister {
 public:
  SentenceLister(const Phrases& phrases, Steps& steps)
      : phrases_(phrases), grammar_(phrases.grammar()), steps_(steps) {}

  /// A symbol can derive another of the same length, so it is looked at again when that one grows.
  const std::set<std::vector<Symbol>>& next_length() {
    const std::size_t length = derived_.size();
    derived_.emplace_back(grammar_.symbol_count());
    for (std::uint32_t token = 0; length == 1 && token < grammar_.token_count; ++token) {
      derived_[1][token].insert({Symbol(token)});
    }
    std::set<std::pair<std::uint32_t, ProductionId>> pending;
    const auto schedule = [&](ProductionId id) {
      pending.emplace(phrases_.height(grammar_.productions[id].left), id);
    };
    for (const ProductionId id : indices<ProductionId>(grammar_.productions)) schedule(id);
    while (!pending.empty() && steps_.take()) {
      const cfg::Production& production = grammar_.productions[pending.begin()->second];
      pending.erase(pending.begin());
      bool grew = false;
      for (std::vector<Symbol>& phrase : derive(production.right, length)) {
        grew = derived_[length][production.left].insert(std::move(phrase)).second || grew;
      }
      if (!grew) continue;
      for (const Use use : phrases_.uses(production.left)) schedule(use.production);
    }
    return derived_[length].back();
  }

 private:
  using Strings = std::vector<std::vector<Symbol>>;

  Strings derive(const std::vector<Symbol>& symbols, std::size_t length) {
    if (symbols.empty()) return Strings(length == 0 ? 1 : 0);
    Strings starts(1);
    for (const Symbol& symbol : symbols) {
      Strings longer;
      for (const std::vector<Symbol>& start : starts) {
        const std::size_t room = length - start.size();
        for (std::size_t size = &symbol == &symbols.back() ? room : 0; size <= room; ++size) {
          for (const std::vector<Symbol>& phrase : derived_[size][symbol]) {
            if (++made_ % kStringsPerStep == 0 && !steps_.take()) return {};
            append(longer.emplace_back(start), phrase);
          }
        }
      }
      starts = std::move(longer);
    }
    return starts;
  }

  static constexpr std::size_t kStringsPerStep = 4;

  const Phrases& phrases_;
  const cfg::Grammar& grammar_;
  Steps& steps_;
  std::size_t made_ = 0;
  std::vector<std::vector<std::set<std::vector<Symbol>>>> derived_;  // by length, then by symbol
};

}  // namespace

void propose_all_sentences(const Phrases& phrases, const Judge& judge, Steps& steps) {
  if (phrases.grammar().productions.size() > limits::kSmallGrammarProductions) return;
  SentenceLister lister(phrases, steps);
  // The end of the input counts as a token here.
  for (std::size_t length = 0; length <= limits::kListedSentenceTokens + 1; ++length) {
    for (const std::vector<Symbol>& sentence : lister.next_length()) {
      if (steps.spent() || judge(sentence)) return;
    }
  }
}

}  // namespace readback::explain

// A report sets all its keywords in one way: in quotes, in capitals, or in bold small letters. The
// way with the most words is taken to be that one, and undefined words set otherwise are tokens.
#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <set>
#include <string>
#include <vector>

#include "notation/conventions.hpp"
#include "notation/names.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

/// A word that is nearly the name of an unused rule is more likely a slip than a keyword.
void drop_slips(std::set<std::string>& words, const Report& report) {
  constexpr std::size_t kMostComparisons = 100;
  std::set<std::string> used;
  for (const grammar::Term& term : report.terms) used.insert(lower_case(term.text));
  std::vector<std::string> unused;
  for (const auto& definition : report.definitions.subspan(report.definitions.empty() ? 0 : 1)) {
    if (unused.size() < kMostComparisons && !used.contains(lower_case(definition.name.text))) {
      unused.push_back(definition.name.text);
    }
  }
  std::erase_if(words, [&](const std::string& word) {
    return word.size() > 3 && !text::did_you_mean(word, unused).empty();
  });
}

}  // namespace

bool is_quoted_keyword(const grammar::Term& term) {
  return term.kind == grammar::Term::Kind::literal && term.text.size() > 1 &&
         std::ranges::all_of(term.text, [](unsigned char c) { return std::isalpha(c) != 0; });
}

void find_keywords(const Report& report) {
  if (report.dialect.is(Notation::w3c)) return;
  std::set<std::string> defined;
  for (const auto& definition : report.definitions) defined.insert(definition.name.text);
  std::set<std::string> quoted;
  std::set<std::string> capitals;
  std::set<std::string> small;
  for (const grammar::Term& term : report.terms) {
    const std::string& word = term.text;
    if (is_quoted_keyword(term)) quoted.insert(word);
    if (term.kind != grammar::Term::Kind::name || defined.contains(word) || names_a_token(word)) {
      continue;
    }
    if (says_empty(word) && !is_capitals(word)) continue;  // it may be no word of the language
    if (is_capitals(word)) capitals.insert(word);
    if (lower_case(word) == word && word.find_first_of("_-") == std::string::npos) {
      small.insert(word);
    }
  }
  drop_slips(small, report);
  const std::set<std::string>& keywords = capitals.size() > small.size() ? capitals : small;
  if (keywords.size() <= quoted.size()) return;

  std::vector<std::string> found;
  std::set<std::string> seen;
  text::Span first;
  for (grammar::Term& term : report.terms) {
    // Wirth spells the classes of tokens in small letters, so his INTEGER is a keyword.
    const bool by_case = &keywords == &capitals && report.dialect.is(Notation::wirth) &&
                         is_capitals(term.text) && !defined.contains(term.text);
    const bool is_like_others = &keywords == &small && says_empty(term.text) &&
                                lower_case(term.text) == term.text && term.text != "epsilon" &&
                                !defined.contains(term.text);
    if (term.kind != grammar::Term::Kind::name ||
        !(by_case || is_like_others || keywords.contains(term.text))) {
      continue;
    }
    term.keyword_if_undefined = true;
    if (found.empty()) first = term.span;
    if (seen.insert(term.text).second) found.push_back(term.text);
  }
  report.remarks.assume(first,
                        fmt::format("bare words that no rule defines are read as keywords: {}",
                                    text::listed(found, "and", 40)));
}

}  // namespace readback::notation

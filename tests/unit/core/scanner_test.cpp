// The token automaton over bytes against trying each pattern on code points, by backtracking.
#include <fmt/format.h>
#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

constexpr std::uint32_t kIllFormed = 0xFFFFFFFF;

struct Character {
  std::uint32_t code;
  const char* bytes;
};

/// Both sides of each place where UTF-8 changes its length or its lead byte's rule.
constexpr std::array<Character, 22> kCharacters{{
    {'a', "a"},
    {'b', "b"},
    {0x7F, "\x7F"},
    {0x80, "\u0080"},
    {0xBF, "\u00BF"},
    {0xC0, "\u00C0"},
    {0x7FF, "\u07FF"},
    {0x800, "\u0800"},
    {0xFFF, "\u0FFF"},
    {0x1000, "\u1000"},
    {0xD7FF, "\uD7FF"},
    {0xE000, "\uE000"},
    {0xFFFF, "\uFFFF"},
    {0x10000, "\U00010000"},
    {0x40000, "\U00040000"},
    {0x10FFFF, "\U0010FFFF"},
    {kIllFormed, "\xC0\x80"},
    {kIllFormed, "\xE0\x9F\xBF"},
    {kIllFormed, "\xED\xA0\x80"},
    {kIllFormed, "\xF0\x8F\xBF\xBF"},
    {kIllFormed, "\xF4\x90\x80\x80"},
    {kIllFormed, "\xE1\x80"},
}};
constexpr std::uint32_t kWellFormedCount = 16;

using Characters = std::vector<Character>;
using Ends = std::set<std::size_t>;

struct NaivePattern {
  char kind;  ///< one of `[^.|?+`: a range, its complement, a sequence, and the operators
  std::uint32_t low = 0;
  std::uint32_t high = 0;
  std::vector<NaivePattern> parts = {};

  std::string text() const {
    if (parts.empty()) {
      return fmt::format(R"([{}\u{{{:X}}}-\u{{{:X}}}])", kind == '^' ? "^" : "", low, high);
    }
    if (parts.size() == 1) return "(" + parts[0].text() + ")" + kind;
    return "(" + parts[0].text() + (kind == '|' ? "|" : "") + parts[1].text() + ")";
  }

  /// Where a match that starts at `at` can end.
  Ends ends(const Characters& input, std::size_t at) const {
    if (parts.empty()) {
      if (at == input.size() || input[at].code == kIllFormed) return {};
      const bool inside = low <= input[at].code && input[at].code <= high;
      return inside == (kind == '[') ? Ends{at + 1} : Ends{};
    }
    const Ends first = parts[0].ends(input, at);
    Ends all = kind == '.' ? Ends{} : first;
    if (kind == '?') all.insert(at);
    if (kind == '|') all.merge(parts[1].ends(input, at));
    for (const std::size_t middle : first) {
      if (kind == '.') all.merge(parts[1].ends(input, middle));
      if (kind == '+' && middle > at) all.merge(ends(input, middle));
    }
    return all;
  }
};

NaivePattern random_pattern(Random& random, int depth) {
  NaivePattern pattern{"[[^...|?+"[random.below(depth == 0 ? 3 : 9)]};
  if (pattern.kind == '[' || pattern.kind == '^') {
    const std::uint32_t low = random.below(2) == 0 ? 0 : random.below(kWellFormedCount);
    pattern.low = kCharacters[low].code;
    pattern.high = kCharacters[low + random.below(kWellFormedCount - low)].code;
    return pattern;
  }
  pattern.parts.push_back(random_pattern(random, depth - 1));
  if (pattern.kind == '.' || pattern.kind == '|') {
    pattern.parts.push_back(random_pattern(random, depth - 1));
  }
  return pattern;
}

struct TokenSet {
  std::string grammar;
  std::vector<std::pair<std::string, NaivePattern>> tokens;  ///< the winner of a tie first
};

/// The literal "ab", a skipped pattern, and up to three tokens that the rule names backwards.
TokenSet random_token_set(Random& random) {
  TokenSet set{"", {{R"("ab")", {'.', 0, 0, {{'[', 'a', 'a'}, {'[', 'b', 'b'}}}}}};
  const std::uint32_t count = 2 + random.below(3);
  const std::uint32_t skipped = random.below(count);
  std::string uses = R"("ab")";
  for (std::uint32_t index = 0; index < count; ++index) {
    NaivePattern pattern = random_pattern(random, 3);
    while (!pattern.ends({}, 0).empty()) pattern = random_pattern(random, 3);
    const std::string name = index == skipped ? "skipped" : fmt::format("t{}", index);
    set.grammar += index == skipped ? fmt::format("%skip /{}/\n", pattern.text())
                                    : fmt::format("%token {} = /{}/\n", name, pattern.text());
    if (index != skipped) uses.insert(0, name + " | ");
    set.tokens.emplace_back(name, std::move(pattern));
  }
  set.grammar += "S = { " + uses + " } .\n";
  return set;
}

std::string bytes_of(const Characters& input, std::size_t count) {
  std::string bytes;
  for (std::size_t i = 0; i < count; ++i) bytes += input[i].bytes;
  return bytes;
}

/// A token's name and its length in bytes.
using Match = std::pair<std::string, std::size_t>;

Match naive_match(const TokenSet& set, const Characters& input) {
  Match best;
  for (const auto& [name, pattern] : set.tokens) {
    const Ends ends = pattern.ends(input, 0);
    const std::size_t length = bytes_of(input, ends.empty() ? 0 : *ends.rbegin()).size();
    if (length > best.second) best = {name, length};
  }
  return best;
}

Match scanned_match(const library::Analysis& analysis, const std::string& text) {
  const runtime::detail::ScannerTables tables = analysis.scanner->tables();
  const auto token = runtime::detail::Matcher(tables, text).longest(0);
  if (token.fault != runtime::detail::Fault::none) return {};
  const bool skipped = token.kind == runtime::detail::kSkip;
  return {skipped ? "skipped" : analysis.grammar->name(Symbol(token.kind)), token.end};
}

TEST(Scanner, FindsTheLongestMatchAsBacktrackingDoes) {
  std::set<std::string> winners;
  for (int seed = 0; seed < scaled(400) && !HasFailure(); ++seed) {
    Random random(seed);
    const TokenSet set = random_token_set(random);
    SCOPED_TRACE(set.grammar);
    const library::Analysis analysis = analyse(set.grammar, {}, library::Stage::representation);
    ASSERT_EQ(analysis.verdict, library::Verdict::sound) << messages(analysis);
    for (int round = 0; round < 50; ++round) {
      Characters input(1 + random.below(6));
      for (Character& character : input) {
        character = kCharacters[random.below(round % 4 == 0 ? 2 : kCharacters.size())];
      }
      const std::string text = bytes_of(input, input.size());
      const Match expected = naive_match(set, input);
      ASSERT_EQ(scanned_match(analysis, text), expected) << ::testing::PrintToString(text);
      winners.insert(expected.first);
    }
  }
  EXPECT_GE(winners.size(), 6U);
}

/// A stream scans in batches and remembers dead ends; a fresh matcher for each token does neither.
TEST(Scanner, GivesTheSameTokensInBulk) {
  const library::Analysis analysis =
      analyse(R"(%token far = /a+b/ %token round = /(ab)+c/ %token pair = "<" ... ">"
      S = { "a" | "b" | "c" | "<<" | ">" | far | round | pair } .)");
  const runtime::detail::ScannerTables tables = analysis.scanner->tables();
  const std::vector<std::string> pieces{"a", "ab", "b", "c", " ", "<<", ">"};
  for (int seed = 0; seed < scaled(200) && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text;
    while (text.size() < 1500) {
      const std::string& piece = pieces[random.below(pieces.size() - (text.size() > 700 ? 1 : 0))];
      for (std::uint32_t count = 1U << random.below(8); count > 0; --count) text += piece;
    }
    runtime::detail::TokenStream stream(tables, text);
    for (std::size_t at = 0;; at = stream.current().end, stream.advance()) {
      const auto expected = runtime::detail::next_token(tables, text, at);
      ASSERT_EQ(std::tie(stream.current().kind, stream.current().begin, stream.current().end),
                std::tie(expected.kind, expected.begin, expected.end))
          << text;
      if (expected.kind == 0 || expected.fault != runtime::detail::Fault::none) break;
    }
  }
}

}  // namespace
}  // namespace readback::testing

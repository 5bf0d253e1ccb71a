// The predictive table against the textbook and a naive twin, and its parser against the LR parser.
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <sstream>

#include "readback/runtime/print.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

library::Analysis predictive(const std::string& grammar, cfg::RightParts right_parts) {
  library::Settings settings;
  settings.predictive = true;
  settings.right_parts = right_parts;
  return analyse(grammar, settings);
}

TEST(Table, HasTheTextbooksSetsAndEntries) {
  const library::Analysis analysis = predictive(
      R"g(E = T E1 . E1 = "+" T E1 | . T = F T1 . T1 = "*" F T1 | . F = "(" E ")" | "id" .)g",
      cfg::RightParts::plain);
  const auto spell = [&](const BitSet& tokens) {
    std::string out;
    for (const std::uint32_t token : tokens) {
      out += analysis.grammar->tokens[token].literal.value_or("$");
    }
    return out;
  };
  const ll::Table& table = *analysis.table;
  std::vector<std::string> rows;
  for (const Symbol rule : analysis.grammar->rule_symbols()) {
    rows.push_back(spell(table.first[rule]) + (table.nullable[rule] ? "ε " : " ") +
                   spell(table.follow[rule]));
  }
  EXPECT_EQ(rows, (std::vector<std::string>{"(id $)", "+ε $)", "(id $+)", "*ε $+)", "(id $+*)"}));
  EXPECT_EQ(table.entry_count(), 13U);
  EXPECT_FALSE(table.has_double_entries());
}

TEST(Table, HasTheTextbooksDoubleEntries) {
  const library::Analysis analysis =
      predictive(R"(Z = "d" | X Y Z . Y = | "c" . X = Y | "a" .)", cfg::RightParts::plain);
  std::vector<std::string> doubles;
  for (const Symbol rule : analysis.grammar->rule_symbols()) {
    for (const ll::Entry& entry : analysis.table->rows[rule]) {
      if (entry.is_double()) doubles.push_back(analysis.grammar->spelling({rule, entry.token}));
    }
  }
  EXPECT_EQ(doubles, (std::vector<std::string>{R"(Z "d")", R"(Y "c")", R"(X "a")"}));
}

using Cells = std::set<std::pair<std::uint32_t, std::uint32_t>>;

/// Each production with each token that selects it, by iterating until nothing changes.
Cells naive_cells(const cfg::Grammar& grammar) {
  using Set = std::set<std::uint32_t>;  // kNone is the empty word
  using Sets = std::map<std::uint32_t, Set>;
  Sets first;
  Sets follow;
  const auto starts = [&](std::span<const Symbol> symbols, const Set& after) {
    Set result = after;
    for (auto symbol = symbols.rbegin(); symbol != symbols.rend(); ++symbol) {
      Set own = grammar.is_token(*symbol) ? Set{*symbol} : first[*symbol];
      if (own.erase(kNone) > 0) own.merge(result);
      result = own;
    }
    return result;
  };
  for (std::pair<Sets, Sets> before{{{0, {}}}, {}}; before != std::pair(first, follow);) {
    before = {first, follow};
    for (const cfg::Production& production : grammar.productions) {
      first[production.left].merge(starts(production.right, {kNone}));
      for (const std::uint32_t i : indices(production.right)) {
        follow[production.right[i]].merge(
            starts(std::span(production.right).subspan(i + 1), follow[production.left]));
      }
    }
  }
  Cells cells;
  for (const std::uint32_t id : IdRange<std::uint32_t>(1, grammar.productions.size())) {
    const cfg::Production& production = grammar.productions[id];
    for (const auto token : starts(production.right, follow[production.left]))
      cells.emplace(id, token);
  }
  return cells;
}

Cells cells_of(const ll::Table& table) {
  Cells cells;
  for (const auto& row : table.rows) {
    for (const ll::Entry& entry : row) {
      for (const cfg::ProductionId id : entry.productions) cells.emplace(id, entry.token);
    }
  }
  return cells;
}

std::string json_of(const runtime::Result& result) {
  std::ostringstream stream;
  runtime::print(stream, result.tree(), {runtime::Format::json});
  return stream.str();
}

/// Returns the number of sentences.
int compare_with_lr(const library::Analysis& analysis, const library::Analysis& twin,
                    Random& random) {
  const library::Executable parser(analysis, static_cast<tables::Packing>(random.below(2)));
  const library::Executable reference(twin);
  runtime::detail::Session session;
  runtime::detail::Session plain({.stop_at_first_error = true});
  int sentences = 0;
  std::string input;
  for (int tried = 0; tried < 30; ++tried) {
    SCOPED_TRACE("input: " + input);
    const runtime::Result result = parser.parse(input, session);
    const runtime::Result expected = reference.parse(input, plain);
    EXPECT_EQ(json_of(result), json_of(expected));
    EXPECT_EQ(result.ok(), expected.ok());
    sentences += result.ok() ? 1 : 0;
    if (!result.ok() && !expected.ok()) {
      const runtime::Error& error = expected.errors()[0];
      EXPECT_EQ(result.errors()[0].span.begin, error.span.begin);
      EXPECT_EQ(result.errors()[0].expected, error.expected);
      for (std::size_t i = 1; i < result.errors().size(); ++i) {
        EXPECT_GT(result.errors()[i].span.begin, result.errors()[i - 1].span.begin);
      }
      if (random.below(4) > 0) input.resize(error.span.begin);  // else it gathers errors
    }
    input.append(random.below(2), ' ').append(1, "abc"[random.below(3)]);
  }
  return sentences;
}

class Predictive : public ::testing::TestWithParam<cfg::RightParts> {};

TEST_P(Predictive, AgreesWithANaiveTableAndWithLr) {
  const int seeds = scaled(700);
  int sentences = 0;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {4, 3, GetParam() == cfg::RightParts::plain});
    SCOPED_TRACE(text);
    const library::Analysis analysis = predictive(text, GetParam());
    if (!analysis.table) continue;
    EXPECT_EQ(cells_of(*analysis.table), naive_cells(*analysis.representation));
    if (analysis.verdict != library::Verdict::sound) continue;
    ASSERT_FALSE(analysis.table->has_conflicts());
    library::Settings settings;
    settings.right_parts = GetParam();
    settings.construction = {lr::Method::lr, 1};
    const library::Analysis twin = analyse(text, settings);
    ASSERT_EQ(twin.verdict, library::Verdict::sound) << "an LL(1) grammar is LR(1)";
    sentences += compare_with_lr(analysis, twin, random);
  }
  EXPECT_GT(sentences, seeds / 10);
}

TEST_P(Predictive, MakesUpOmittedTokensAsLrDoes) {
  const int seeds = scaled(500);
  int sentences = 0;
  for (int seed = 0; seed < seeds && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {4, 3, GetParam() == cfg::RightParts::plain}) +
                             R"(%omit "a" before "b")";
    SCOPED_TRACE(text);
    const library::Analysis analysis = predictive(text, GetParam());
    if (!analysis.table || analysis.verdict != library::Verdict::sound) continue;
    library::Settings settings;
    settings.right_parts = GetParam();
    const library::Analysis twin = analyse(text, settings);
    if (twin.verdict == library::Verdict::sound)
      sentences += compare_with_lr(analysis, twin, random);
  }
  EXPECT_GT(sentences, seeds / 50);
}

INSTANTIATE_TEST_SUITE_P(RightParts, Predictive,
                         ::testing::Values(cfg::RightParts::glushkov, cfg::RightParts::enfa,
                                           cfg::RightParts::dfa, cfg::RightParts::plain));

}  // namespace
}  // namespace readback::testing

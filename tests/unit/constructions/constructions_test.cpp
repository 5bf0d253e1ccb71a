// The LR constructions against their naive twin, and against what the theory promises of them.
#include <fmt/format.h>
#include <fmt/ranges.h>
#include <gtest/gtest.h>

#include <map>
#include <set>
#include <string>
#include <utility>
#include <vector>

#include "oracle/naive_lr.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

using lr::Determined;
using lr::MachineKind;
using lr::Method;

constexpr Method kMethods[] = {Method::slr, Method::lalr, Method::ilalr, Method::lr};
constexpr std::pair<MachineKind, Determined> kMachines[] = {
    {MachineKind::canonical, Determined::nothing},
    {MachineKind::reduced, Determined::nothing},
    {MachineKind::minimal, Determined::nothing},
    {MachineKind::minimal, Determined::reductions},
    {MachineKind::minimal, Determined::rules}};

/// Random grammars seldom tell SLR, LALR, ILALR and LR apart. These do, with rules that derive the
/// same words and stand between varying tokens.
std::string look_alike_grammar(Random& random) {
  const auto token = [&] { return fmt::format(" \"{}\"", "abc"[random.below(3)]); };
  std::set<std::string> alternatives;
  for (std::uint32_t count = 3 + random.below(3); count > 0; --count) {
    std::string alternative = token();
    alternative += random.below(2) == 0 ? " A" : " B";
    if (random.below(4) == 0) alternative += token();
    alternatives.insert(alternative + token());
  }
  const char* const bodies[] = {R"("c" . B = "c")", R"("c" C . B = "c" D . C = . D =)",
                                R"(C . B = "c" . C = "c")", R"("c" | "c" "a" . B = "c")"};
  return fmt::format("S ={} . A = {} .\n", fmt::join(alternatives, " |"), bodies[random.below(4)]);
}

/// Calls `test` with the analyses of `count` well-formed grammars, as far as their representations.
template <class Test>
void for_random_analyses(int count, cfg::RightParts right_parts, Test test) {
  library::Settings settings;
  settings.right_parts = right_parts;
  for (int seed = 0; count > 0 && !::testing::Test::HasFailure(); ++seed) {
    Random random(seed);
    const std::string text =
        seed % 4 == 0 ? look_alike_grammar(random)
                      : random_grammar(random, {3, 3, right_parts == cfg::RightParts::plain});
    SCOPED_TRACE(text);
    const library::Analysis analysis = analyse(text, settings, library::Stage::representation);
    if (analysis.verdict == library::Verdict::failed) continue;
    if (analysis.representation->symbol_count() > 40) continue;
    test(analysis);
    --count;
  }
}

lr::Parser parser_of(const library::Analysis& analysis, const lr::Construction& construction) {
  return lr::construct(*analysis.grammar, *analysis.representation, construction, {});
}

void expect_naive_figures(const library::Analysis& analysis, const oracle::NaiveLr& naive,
                          Method method, std::uint32_t k, std::map<bool, int>& verdicts) {
  const bool canonically =
      naive.figures(method, MachineKind::canonical, Determined::nothing).deterministic;
  ++verdicts[canonically];
  for (const auto& [machine, determined] : kMachines) {
    const lr::Parser parser = parser_of(analysis, {method, k, machine, determined});
    const lr::ActionCounts counts = lr::count_actions(parser);
    const oracle::LrFigures expected = naive.figures(method, machine, determined);
    SCOPED_TRACE(fmt::format("{}, machine {}, determined {}", parser.class_name(),
                             static_cast<int>(machine), static_cast<int>(determined)));
    EXPECT_EQ(!parser.decisions.has_conflicts(), expected.deterministic);
    EXPECT_EQ(parser.machine.state_count(), expected.states);
    EXPECT_EQ(counts.shift, expected.shift);
    EXPECT_EQ(counts.reduce, expected.reduce);

    // Minimal machines keep the canonical verdict (§8). Reduced ones can lose it, but never gain.
    const bool is_exact = machine != MachineKind::reduced || method == Method::lr ||
                          (method == Method::slr && k <= 1);
    if (is_exact || !canonically) {
      EXPECT_EQ(!parser.decisions.has_conflicts(), canonically);
    }
  }
}

class Constructions : public ::testing::TestWithParam<cfg::RightParts> {};

TEST_P(Constructions, AgreeWithTheDefinitions) {
  const int count = scaled(GetParam() == cfg::RightParts::plain ? 120 : 40);
  std::map<bool, int> verdicts;
  for_random_analyses(count, GetParam(), [&](const library::Analysis& analysis) {
    for (std::uint32_t k = 0; k <= 3; ++k) {
      const auto naive = oracle::NaiveLr::of(*analysis.representation, k, 1000);
      if (!naive) break;
      for (const Method method : kMethods) {
        if (k == 0 && method != Method::lr) continue;
        expect_naive_figures(analysis, *naive, method, k, verdicts);
      }
    }
  });
  EXPECT_GE(verdicts[true], count);
  EXPECT_GE(verdicts[false], count / 4);
}

INSTANTIATE_TEST_SUITE_P(RightParts, Constructions,
                         ::testing::Values(cfg::RightParts::glushkov, cfg::RightParts::enfa,
                                           cfg::RightParts::dfa, cfg::RightParts::plain));

/// What a state on top suggests: the lookaheads of the reductions that can end there, by rule or
/// not.
using Suggestions = std::set<std::pair<std::uint32_t, std::vector<Symbol>>>;

std::vector<Suggestions> suggestions(const cfg::Grammar& grammar, const lr::Parser& parser,
                                     Determined determined) {
  std::vector<Suggestions> result(parser.machine.state_count());
  const auto add = [&](const lr::Action& action, cfg::Word word) {
    result[lr::top_state(grammar, parser.machine, action)].emplace(
        determined == Determined::rules ? std::uint32_t{action.production} : kNone,
        parser.words.tokens(parser.words.prefix(word, parser.k)));
  };
  add({lr::kStartState, cfg::kAcceptProduction, {}}, parser.words.empty());
  for (const lr::Action& action : lr::all_actions(grammar, parser.actions)) {
    if (action.is_shift()) continue;
    for (const cfg::Word word : parser.actions.sets[action.lookahead]) add(action, word);
  }
  return result;
}

/// §7: after each viable prefix, what the top state suggests does apply. The canonical parser's top
/// state tells what applies.
bool is_determined(const cfg::Grammar& grammar, const lr::Parser& parser,
                   const lr::Parser& canonical, Determined determined) {
  const std::vector<Suggestions> suggested = suggestions(grammar, parser, determined);
  const std::vector<Suggestions> applicable = suggestions(grammar, canonical, determined);
  std::vector<lr::StateId> images(canonical.machine.state_count(), lr::kStartState);
  for (const auto& [from, symbol, to] : canonical.machine.transitions()) {
    images[to] = parser.machine.go(images[from], symbol);
    if (suggested[images[to]] != applicable[to]) return false;
  }
  return suggested[lr::kStartState] == applicable[lr::kStartState];
}

TEST(MinimalMachines, AreDeterminedOnRequest) {
  std::map<Determined, int> lost;
  for_random_analyses(scaled(200), cfg::RightParts::plain, [&](const library::Analysis& analysis) {
    const cfg::Grammar& grammar = *analysis.representation;
    for (const auto& [method, k] : {std::pair(Method::lr, 0U),
                                    {Method::slr, 1},
                                    {Method::lalr, 1},
                                    {Method::lr, 1},
                                    {Method::lr, 2}}) {
      const lr::Parser canonical = parser_of(analysis, {method, k, MachineKind::canonical});
      const lr::Parser free = parser_of(analysis, {method, k, MachineKind::minimal});
      std::uint32_t fewer = free.machine.state_count();
      for (const Determined wish : {Determined::reductions, Determined::rules}) {
        const lr::Parser parser = parser_of(analysis, {method, k, MachineKind::minimal, wish});
        EXPECT_TRUE(is_determined(grammar, parser, canonical, wish)) << parser.class_name();
        EXPECT_LE(fewer, parser.machine.state_count());
        fewer = parser.machine.state_count();
        // The property costs states exactly where the minimal machine lacks it.
        const bool was_lost = !is_determined(grammar, free, canonical, wish);
        EXPECT_EQ(was_lost, fewer > free.machine.state_count()) << parser.class_name();
        lost[wish] += was_lost ? 1 : 0;
      }
      EXPECT_LE(fewer, canonical.machine.state_count());
    }
  });
  EXPECT_GT(lost[Determined::reductions], 0);
  EXPECT_GT(lost[Determined::rules], lost[Determined::reductions]);
}

}  // namespace
}  // namespace readback::testing

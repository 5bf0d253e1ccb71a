// What lets repair do without copies, against twins that copy: a driver that is rolled back against
// a copy of it, and edits that are replayed against edits of a vector of all tokens.
#include <gtest/gtest.h>

#include <algorithm>
#include <map>
#include <tuple>

#include "readback/runtime/error_finder.hpp"
#include "readback/runtime/glr_driver.hpp"
#include "readback/runtime/trials.hpp"
#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

namespace rt = runtime::detail;
using Kinds = std::vector<std::uint32_t>;

/// How each step ends, up to the first that shifts nothing.
template <class Listener, class Driver>
std::vector<rt::Progress> feed(Driver& driver, const Kinds& kinds) {
  std::vector<rt::Progress> steps;
  for (Listener listener; const std::uint32_t kind : kinds) {
    steps.push_back(driver.advance([&](std::size_t) { return kind; }, listener));
    if (steps.back() != rt::Progress::shifted) break;
  }
  return steps;
}

/// Walks through a random prefix of a sentence, and makes detours that are rolled back. Returns the
/// height of the stack at the end.
template <class Driver>
std::size_t expect_same_as_copies(Driver driver, std::uint32_t token_count, int length,
                                  bool has_one_stack, Random& random) {
  Driver twin = driver;
  std::uint32_t next = 1;
  for (int i = 0; i < length && !::testing::Test::HasFailure(); ++i) {
    if (length < 100 || random.below(40) == 0) {
      Kinds detour(1 + random.below(4));
      for (std::uint32_t& kind : detour) kind = random.below(token_count);
      Driver copy = twin;
      const std::vector<rt::Progress> expected = feed<rt::Recogniser>(copy, detour);
      driver.checkpoint();
      EXPECT_EQ(feed<rt::Backtracker>(driver, detour), expected);
      driver.roll_back();

      // Trials may drop some of GLR's stacks, but they make none up.
      rt::Trials trials(driver, token_count);
      const bool fits = trials.after(trials.start(), detour.front()) != rt::kFailed;
      if (has_one_stack || fits) {
        EXPECT_EQ(fits, expected.front() != rt::Progress::failed);
      }
    }
    if (length < 100 || random.below(300) == 0) next = 1 + random.below(token_count - 1);
    if (Driver copy = twin; feed<rt::Recogniser>(copy, {next}).back() != rt::Progress::shifted) {
      next = 1 + random.below(token_count - 1);
      continue;
    }
    EXPECT_EQ(feed<rt::Backtracker>(driver, {next}), feed<rt::Recogniser>(twin, {next}));
  }
  EXPECT_TRUE(std::ranges::equal(driver.stack(), twin.stack()));
  return driver.stack().size();
}

TEST(Backtracking, IsLikeGoingOnWithACopy) {
  int forking = 0;
  int cached = 0;
  for (int seed = 0; seed < scaled(400) && !HasFailure(); ++seed) {
    Random random(seed);
    const std::string text = random_grammar(random, {3, 3, seed % 4 == 0});
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + text);
    library::Settings settings;
    settings.general = true;
    const library::Analysis analysis = analyse(text, settings);
    if (!analysis.parser || analysis.parser->k > 1) continue;
    const library::Executable parser(analysis);
    const std::uint32_t token_count = parser.syntax().token_count;
    if (token_count < 2) continue;
    parser.with_tables([&](const auto& tables) {
      if (const rt::Wishes* const wishes = parser.parts().wishes) {
        expect_same_as_copies(rt::GlrDriver(tables, *wishes), token_count, 20, false, random);
        ++forking;
      } else if (expect_same_as_copies(rt::LrDriver(tables), token_count, 2000, true, random) >
                 2 * rt::ReadbackCache::kStride) {
        ++cached;
      }
    });
  }
  EXPECT_GT(forking, scaled(40));
  EXPECT_GE(cached, scaled(400) / 80);  // the sanitizers' few grammars need not have one
}

TEST(Replay, GivesTheTokensOfAnEditedVector) {
  const library::Analysis analysis = analyse(R"(S = { "a" | "b" } .)");
  const rt::ScannerTables scanner = analysis.scanner->tables();
  const auto parts = [](const runtime::InputToken& token) {
    return std::tuple(token.kind, token.begin, token.end);
  };
  for (int seed = 0; seed < scaled(200) && !HasFailure(); ++seed) {
    Random random(seed);
    std::string text(random.below(80), ' ');
    for (char& letter : text) letter = "aab ?"[random.below(5)];
    SCOPED_TRACE("seed " + std::to_string(seed) + ": " + text);
    const rt::TokenStream fresh(scanner, text);
    std::vector<runtime::InputToken> all;
    for (rt::TokenStream rest = fresh; all.empty() || all.back().kind != rt::kEndOfInput;)
      all.push_back(rest.take([](const rt::Flaw&) {}));

    rt::TokenList list(fresh);
    for (std::size_t at = random.below(4); at < all.size(); at += random.below(6)) {
      list.forget_before(std::max<std::size_t>(at, 1) - 1);
      ASSERT_EQ(parts(list[at]), parts(all[at]));
      const std::size_t left = all.size() - 1 - at;
      rt::Edit edit{at, Kinds(random.below(3), 1), std::min<std::size_t>(random.below(3), left)};
      const bool gives_up = left > 0 && random.below(15) == 0;
      const std::size_t offset = at == 0 ? all[0].begin : all[at - 1].end;
      const auto first = all.begin() + static_cast<std::ptrdiff_t>(at);
      all.insert(
          all.erase(first, first + static_cast<std::ptrdiff_t>(gives_up ? left : edit.deleted)),
          edit.inserted.size(), {1, offset, offset});
      if (gives_up) {
        list.give_up_from(at);
        edit.deleted = 1;
      }
      at = list.apply({edit});
    }
    rt::Replay replay(fresh, list.splices());
    for (const runtime::InputToken& token : all) ASSERT_EQ(parts(replay.next()), parts(token));
  }
}

TEST(Interner, NumbersAsAMapDoes) {
  Random random(1);
  rt::Interner interner;
  std::map<rt::Interner::Record, std::size_t> numbers;
  for (int i = 0; i < 5000; ++i) {
    const rt::Interner::Record record{random.below(8), random.below(8), random.below(8),
                                      random.below(8)};
    const std::size_t number = numbers.emplace(record, numbers.size()).first->second;
    ASSERT_EQ(interner.number_of(record), number);
    ASSERT_EQ(interner[number], record);
  }
}

}  // namespace
}  // namespace readback::testing

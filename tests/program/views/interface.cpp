// Uses views, walk, fold and trivia as their user would. It is built without exceptions and RTTI,
// and prints each expectation that fails.
#include <algorithm>
#include <cstdlib>
#include <iostream>
#include <memory>
#include <ranges>
#include <string>
#include <thread>
#include <tuple>
#include <variant>
#include <vector>

#include "class.hpp"
#include "notes.hpp"

#define EXPECT(...) expect(__VA_ARGS__, #__VA_ARGS__)

namespace {

using notes::Entry;
using notes::Node;
using notes::Value;

int checks = 0;

void expect(bool holds, const char* claim) {
  ++checks;
  if (!holds) std::cout << "not so: " << claim << '\n';
}

template <class Views>
std::string texts(Views views) {
  std::string all;
  for (const auto view : views) all.append(view.text()).append("|");
  return all;
}

static_assert(std::ranges::forward_range<notes::Range<Value>>);
static_assert(std::ranges::view<notes::Range<Value>>);
static_assert(std::ranges::borrowed_range<notes::Range<Value>>);
static_assert(std::is_trivially_copyable_v<Value> && std::is_trivially_copyable_v<Entry::If>);
static_assert(!std::is_constructible_v<Value, Node> && !std::is_constructible_v<Value, Entry>);

void accessors() {
  const notes::Result result = notes::Parser().parse(
      "a = [1, [], 2,] !;\nif b then 1; if c then 2 else 3;\nswap x/1 y/[2]; {[1] w [2]}");
  const std::vector<Entry> all(notes::root(result).entries().begin(), {});
  EXPECT(all.size() == 5 && notes::root(result).entries().size() == 5);

  const auto first = *all[0].as<Entry::WordEqualsValue>();
  EXPECT(first.key().text() == "a" && first.bang().has_value());
  const notes::List list = *first.value().as<notes::List>();
  EXPECT(texts(list.values()) == "1|[]|2|" && list.values().size() == 3);
  EXPECT((*std::ranges::find(list.values(), "2", &Value::text)).column() == 13);
#if !defined(__clang__) || __clang_major__ >= 16  // Earlier ones cannot use libstdc++'s adaptors.
  EXPECT(texts(list.values() | std::views::drop(1)) == "[]|2|");
#endif
  EXPECT(!all[0].is<Entry::If>() && all[1].is<Entry::If>() && all[1].index() == 1);
  EXPECT(!all[1].as<Entry::If>()->else_value());
  EXPECT(all[2].as<Entry::If>()->then_value().text() == "2");
  EXPECT(all[2].as<Entry::If>()->else_value()->text() == "3");
  EXPECT(std::get<Entry::If>(all[2].variant()).test().text() == "c");

  const auto pairs = all[3].as<Entry::Swap>()->pairs();
  EXPECT(texts(pairs) == "x/1|y/[2]|" && pairs.front().word().text() == "x");
  EXPECT(pairs.front().line() == 3 && pairs.front().column() == 6);
  EXPECT(pairs.front().node() == all[3].node());
  EXPECT(texts(all[4].as<notes::Jumble>()->lists()) == "[1]|[2]|");

  // Only the right rule of the right parser will do.
  EXPECT(list.node().as<notes::List>() && !list.node().as<Value>() && !first.key().as<Value>());
  EXPECT(!result.tree().root().as<class_::Int>());
}

void another_start() {
  const notes::Result result = notes::Parser().parse_from("entry", "if a then 1 else [2, 3];");
  const auto entry = notes::root<Entry>(result).as<Entry::If>();
  EXPECT(texts(entry->else_value()->as<notes::List>()->values()) == "2|3|");
}

void names() {
  const class_::Result good = class_::Parser().parse(
      "a → l u s x,xx,xxx,xxxx and xxxxx 77 x 1 2 3 4 5 6 n(n n) q r r r g r r; o f F - G u_ i");
  const class_::Int all = class_::root(good);
  EXPECT(all.null().is<class_::Null::U2192>() && all.linux_().unix_().has_value());
  EXPECT(all.eof().text() == "77" && all.errno_().text() == "x" && all.assert_().text() == "1");
  EXPECT(all.class_().text() == "2" && all.text_().text() == "3" && all.std().text() == "5");
  const class_::Stdin2 namesakes = all.stdin_2();
  EXPECT(namesakes.x1_2().text() == "x" && namesakes.x2().text() == "xx");
  EXPECT(namesakes.x1().text() == "xxx" && namesakes.errno1().text() == "xxxx");
  EXPECT(namesakes.and_errno().text() == "xxxxx");
  EXPECT(all.parser().is<class_::Parser_::Parser_2>() && all.range().results().size() == 2);
  static_assert(std::is_same_v<decltype(all.foo_bar2()), class_::FooBar>);
  static_assert(std::is_same_v<decltype(all.foo_bar3()), class_::FooBar_2>);
}

void places() {
  notes::Parser parser;
  std::string text = "\xEF\xBB\xBF";
  for (int i = 0; i < 60; ++i) text += i % 7 == 0 ? "é=1;\r\n" : i % 11 == 0 ? "é=1;\r" : "éé=1; ";
  for (const std::string& each : {text, "\n\n" + text.substr(3), std::string("a=1;")}) {
    const notes::Result result = parser.parse(each);
    bool agrees = true;
    for (const Node token : result.tree().root().tokens()) {
      const std::string spoiled = each.substr(0, token.span().begin) + "$";
      const notes::Error there = notes::Parser().parse(spoiled).errors().front();
      agrees = agrees && token.line() == there.line && token.column() == there.column;
    }
    EXPECT(agrees);
  }
}

void trivia() {
  for (const std::string text :
       {"\xEF\xBB\xBF (* a (* b *) *)\na =(*c*)[ ] ;(*d*) ", "", " (**)"}) {
    const notes::Result result = notes::Parser().parse(text);
    std::string whole;
    std::string comments;
    const auto add = [&](notes::Trivia between) {
      for (const notes::Trivia::Piece piece : between) {
        whole += piece.text;
        if (piece.kind == notes::Trivia::Kind::comment) comments += piece.text;
      }
      EXPECT(whole.ends_with(between.text()));
    };
    for (const Node token : result.tree().root().tokens()) {
      add(token.leading_trivia());
      whole += token.text();
    }
    add(result.tree().trailing_trivia());
    EXPECT(whole == text);
    if (text.size() > 9) EXPECT(comments == "(* a (* b *) *)(*c*)(*d*)");
  }
}

struct Tracer {
  std::string trace;
  void enter(Entry::If) { trace += "if<"; }
  void enter(Entry) { trace += "entry<"; }
  bool enter(notes::List) { return false; }
  void enter(Node node) { trace += node.is_token() ? node.text() : ""; }
  void leave(const Entry&) { trace += ">"; }
  void leave(notes::List) { trace += "list"; }
};

void walks() {
  const notes::Result result = notes::Parser().parse("a=[1]; if b then 2;");
  Tracer tracer;
  notes::walk(notes::root(result), tracer);
  EXPECT(tracer.trace == "entry<a=list;>if<ifbthen2;>");

  std::string trace;
  notes::walk(
      notes::root(result).entries().front(),
      [&](Node node) { trace += node.is_token() ? '.' : '('; },
      [&](Node node) { trace += node.is_token() ? "" : ")"; });
  EXPECT(trace == "(..((.(.).)).)");
}

int number_in(Value::Number number) { return std::atoi(std::string(number.text()).c_str()); }

/// Values are numbers, and an entry is text that cannot be copied.
struct Summary {
  using Text = std::unique_ptr<std::string>;
  using Op = notes::Sum::OpValue::Op;

  static Text text(const std::string& words) { return std::make_unique<std::string>(words); }

  int operator()(Value::Number number) const noexcept { return number_in(number); }
  int operator()(notes::List, const std::vector<int>& values) {
    return static_cast<int>(values.size());
  }
  int operator()(const notes::Sum&, int total, const std::vector<std::tuple<Op, int>>& rest) const {
    for (const auto& [op, value] : rest) total += op.is<Op::Plus>() ? value : -value;
    return total;
  }
  Text operator()(Entry::WordEqualsValue, Node key, int value, std::optional<Node> bang) {
    return text(std::string(key.text()) + std::to_string(value) + (bang ? "!" : ""));
  }
  Text operator()(Entry::Pick, std::variant<int, int, Entry::Pick::Choice::Question> picked) {
    return text(picked.index() == 1 ? "down" + std::to_string(std::get<1>(picked)) : "other");
  }
  Text operator()(Entry) { return text("?"); }
  std::string operator()(notes::Notes, std::vector<Text> entries) {
    std::string all;
    for (const Text& entry : entries) all += *entry + " ";
    return all;
  }
};

void folds() {
  const notes::Result result = notes::Parser().parse(
      "a = (sum<7 - [1,2] + sum<1>>)!; pick -[[],[],[]]; pick ?; if b then 1; {[1,2] w [3]}");
  EXPECT(notes::fold(notes::root(result), Summary()) == "a6! down3 other ? ? ");

  // A rule without handlers is its view, and all handlers are called, whoever uses their values.
  std::string seen;
  notes::fold(
      notes::root(result), [&](Value::Number number) { seen += number.text(); },
      [](notes::List list) { return list.text().size(); },
      [&](notes::Jumble, const std::vector<std::size_t>& sizes) {
        seen += " " + std::to_string(sizes.at(0)) + std::to_string(sizes.at(1));
      },
      [&](Entry::If, Node, Value then, std::optional<Value>) { seen += then.text(); });
  EXPECT(seen == "712111123 53");
}

/// Views, folds and trivia need no cases for errors.
void repairs() {
  const std::string text = "a = [1 2]; (*c*) b = ; c = $ 3; if d 4;";
  const notes::Result result = notes::Parser().parse(text);
  EXPECT(result.errors().size() == 4 && notes::root(result).entries().size() == 4);
  EXPECT(notes::fold(notes::root(result), Summary()).ends_with(" b0 c3 ? "));
  std::string whole;
  std::string skipped;
  for (const Node token : result.tree().root().tokens()) {
    for (const notes::Trivia::Piece piece : token.leading_trivia()) {
      whole += piece.text;
      if (piece.kind == notes::Trivia::Kind::skipped) skipped += piece.text;
    }
    whole += token.text();
  }
  EXPECT(whole == text && skipped.ends_with("$"));
}

void depth() {
  constexpr int kDepth = 200'000;
  const std::string text = "a=" + std::string(kDepth, '(') + "5" + std::string(kDepth, ')') + ";";
  const notes::Result result = notes::Parser().parse(text);
  EXPECT(notes::fold(notes::root(result), Summary()) == "a5 ");
  std::size_t entered = 0;
  notes::walk(
      result.tree().root(), [&](Node) { ++entered; }, [](Node) {});
  EXPECT(entered == result.tree().size());
}

void threads() {
  std::string text;
  for (int i = 0; i < 500; ++i) text += "a = [1, 2];\n";
  const notes::Result shared = notes::Parser().parse(text);
  std::vector<std::size_t> sums(4);
  std::vector<std::thread> all;
  for (std::size_t& sum : sums) {
    all.emplace_back([&] {
      const notes::Result own = notes::Parser().parse(text);
      for (const Entry entry : notes::root(shared).entries()) sum += entry.line();
      for (const Entry entry : notes::root(own).entries()) sum += entry.line();
    });
  }
  for (std::thread& thread : all) thread.join();
  EXPECT(sums == std::vector<std::size_t>(4, 500 * 501));
}

}  // namespace

int main() {
  for (const auto test :
       {accessors, another_start, names, places, trivia, walks, folds, repairs, depth, threads}) {
    test();
  }
  std::cout << checks << " checks\n";
}

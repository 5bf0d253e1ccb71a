// Precedence directives against precedence climbing, on random tables of operators.
#include <gtest/gtest.h>

#include <array>
#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "support/random_grammar.hpp"
#include "support/subject.hpp"

namespace readback::testing {
namespace {

struct Binding {
  int level = -1;
  std::string_view directive;
};

using Operators = std::map<char, Binding>;

struct OperatorTable {
  Operators infix;
  Operators prefix;
  std::string directives;
};

/// One character may be both an infix and a prefix operator.
OperatorTable random_table(Random& random) {
  constexpr std::array<std::string_view, 4> kDirectives{"%left", "%right", "%nonassoc", "%prefix"};
  OperatorTable table;
  for (int level = 0; level < 5; ++level) {
    const std::string_view directive = kDirectives[random.below(table.infix.empty() ? 3 : 4)];
    Operators& operators = directive == "%prefix" ? table.prefix : table.infix;
    std::string line;
    for (int tries = 0; tries < 2; ++tries) {
      const char sign = "+-*/<^!"[random.below(7)];
      if (operators.insert({sign, {level, directive}}).second) line += {' ', '"', sign, '"'};
    }
    if (!line.empty()) table.directives.append(directive).append(line).append("\n");
    if (level == 0 && random.below(2) == 0) {  // a prefix operator that binds least of all
      table.prefix['~'] = {-1, "%prefix"};
      table.directives.insert(0, "%prefix \"~\"\n");
    }
  }
  return table;
}

/// The operators stand in alternatives of their own, in a group, or in a rule of their own.
std::string grammar_of(const OperatorTable& table, std::uint32_t style) {
  std::string rule = R"-(e = "n" | "(" e ")")-";
  std::string helpers;
  const auto add = [&](const Operators& operators, const char* before, const char* helper) {
    std::string choice;
    for (const auto& entry : operators) {
      const std::string literal{'"', entry.first, '"'};
      choice.append(choice.empty() ? "" : " | ").append(literal);
      if (style == 0) rule.append(before).append(literal).append(" e");
    }
    if (operators.empty() || style == 0) return;
    rule.append(before).append(style == 1 ? "( " + choice + " )" : helper).append(" e");
    if (style == 2) helpers.append(helper).append(" = ").append(choice).append(" .\n");
  };
  add(table.infix, " | e ", "binop");
  add(table.prefix, " | ", "unop");
  return table.directives + rule + " .\n" + helpers;
}

std::string random_expression(Random& random, const OperatorTable& table, std::uint32_t operands) {
  const auto one_of = [&](const Operators& operators) {
    return std::next(operators.begin(), random.below(operators.size()))->first;
  };
  std::string text;
  for (std::uint32_t i = 0; i < operands; ++i) {
    if (i > 0) text += one_of(table.infix);
    while (!table.prefix.empty() && random.below(3) == 0) text += one_of(table.prefix);
    text += random.below(8) == 0 ? "(" + random_expression(random, table, 2) + ")" : "n";
  }
  return text;
}

/// Puts each operation in square brackets.
class Climber {
 public:
  Climber(const OperatorTable& table, std::string_view text) : table_(table), rest_(text) {}

  std::optional<std::string> run() {
    std::string tree = expression(kOutermost);
    return forbidden_ ? std::nullopt : std::optional(tree);
  }

 private:
  static constexpr int kOutermost = -2;

  char take() {
    const char next = rest_.front();
    rest_.remove_prefix(1);
    return next;
  }

  std::string operand() {
    const char first = take();
    if (first == 'n') return "n";
    std::string inner = expression(first == '(' ? kOutermost : table_.prefix.at(first).level);
    if (first == '(') inner += take();
    return std::string{'[', first} + inner + "]";
  }

  std::string expression(int level) {
    std::string left = operand();
    while (!rest_.empty() && rest_.front() != ')') {
      const Binding& next = table_.infix.at(rest_.front());
      forbidden_ = forbidden_ || (next.level == level && next.directive == "%nonassoc");
      if (next.level < level || (next.level == level && next.directive != "%right")) break;
      left.insert(0, "[").push_back(take());
      left.append(expression(next.level)).append("]");
    }
    return left;
  }

  const OperatorTable& table_;
  std::string_view rest_;
  bool forbidden_ = false;
};

std::string bracketed(runtime::Node node) {
  if (node.children().size() < 2) return std::string(node.text());
  std::string text = "[";
  for (const runtime::Node child : node.children()) text += bracketed(child);
  return text + "]";
}

TEST(Precedence, GivesTheTreesOfPrecedenceClimbing) {
  int accepted = 0;
  int forbidden = 0;
  for (int seed = 0; seed < scaled(200); ++seed) {
    Random random(seed);
    const OperatorTable table = random_table(random);
    const std::string grammar = grammar_of(table, random.below(3));
    library::Settings settings;
    settings.right_parts = random.below(2) == 0 ? cfg::RightParts::glushkov : cfg::RightParts::enfa;
    settings.construction.method = static_cast<lr::Method>(random.below(5));
    settings.construction.machine = static_cast<lr::MachineKind>(random.below(3));
    settings.construction.k = 1;
    settings.check_directives = false;
    SCOPED_TRACE("seed " + std::to_string(seed) + "\n" + grammar);
    const library::Analysis analysis = analyse(grammar, settings);
    ASSERT_EQ(analysis.verdict, library::Verdict::sound) << messages(analysis);
    const library::Executable parser(analysis);
    runtime::detail::Session session({.stop_at_first_error = true});
    for (int round = 0; round < 30; ++round) {
      const std::string input = random_expression(random, table, 1 + random.below(5));
      const runtime::Result result = parser.parse(input, session);
      const auto tree = result.ok() ? std::optional(bracketed(result.tree().root())) : std::nullopt;
      ASSERT_EQ(tree, Climber(table, input).run()) << input;
      ++(result.ok() ? accepted : forbidden);
    }
  }
  EXPECT_GT(accepted, forbidden);
  EXPECT_GT(forbidden, 0);
}

}  // namespace
}  // namespace readback::testing

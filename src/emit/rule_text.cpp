#include "emit/rule_text.hpp"

#include <fmt/format.h>

#include "notation/filling.hpp"

namespace readback::emit {
namespace {

class RuleSpeller {
  using Expression = regular::Expression;
  using Kind = Expression::Kind;
  using WordList = notation::WordList;

 public:
  explicit RuleSpeller(const RuleInGrammar& source) : source_(source) {}

  std::vector<WordList> alternatives() const {
    if (source_.rule.diagram) return {automaton(*source_.rule.diagram)};
    const Expression& whole = source_.rule.expression;
    const bool is_choice = is_bare(whole, Kind::choice) && !whole.parts.empty();
    std::vector<WordList> all;
    for (const Expression& part : is_choice ? Run(whole.parts) : Run(&whole, 1)) {
      add_item(part, all.emplace_back());
    }
    return all;
  }

  void add_item(const Expression& item, WordList& words) const {
    const std::size_t first = words.size();
    if (const std::string* literal = source_.literal(item)) {
      words.push_back(grammar::quote(*literal));
    } else if (item.is_leaf()) {
      words.push_back(source_.grammar.name(source_.symbol(item)));
    } else if (item.kind == Kind::option) {
      enclose("[", item.parts[0], "]", words);
    } else if (item.kind == Kind::repeat) {
      add_repeat(item, words);
    } else if (is_bare(item, Kind::sequence)) {
      add_parts(item, words);
    } else {
      words.emplace_back("(");
      add_parts(item, words);
      words.emplace_back(")");
    }
    if (!item.label.empty()) words[first].insert(0, item.label + ":");
  }

 private:
  static bool is_bare(const Expression& expression, Kind kind) {
    return expression.kind == kind && expression.label.empty();
  }

  void add_parts(const Expression& whole, WordList& words) const {
    for (const Expression& part : whole.parts) {
      if (whole.kind == Kind::choice && &part != whole.parts.data()) words.emplace_back("|");
      add_item(part, words);
    }
  }

  void enclose(const char* opener, const Expression& body, const std::string& closer,
               WordList& words) const {
    words.emplace_back(opener);
    is_bare(body, Kind::choice) ? add_parts(body, words) : add_item(body, words);
    words.push_back(closer);
  }

  /// Our notation has no counts, so these are as in a regular expression.
  void add_repeat(const Expression& repeat, WordList& words) const {
    if (repeat.parts.empty()) return words.push_back("( )");
    const Expression& body = repeat.parts[0];
    const bool is_unbounded = repeat.most == regular::kUnbounded;
    if (is_unbounded && repeat.least == 0) return enclose("{", body, "}", words);
    const std::string count = is_unbounded && repeat.least == 1
                                  ? "+"
                                  : fmt::format("{{{},{}}}", repeat.least,
                                                is_unbounded ? "" : std::to_string(repeat.most));
    if (!is_bare(body, Kind::leaf)) return enclose("(", body, ")" + count, words);
    add_item(body, words);
    words.back() += count;
  }

  WordList automaton(const grammar::StateDiagram& diagram) const {
    const auto state = [&](regular::State number) { return diagram.states[number].text; };
    WordList words{"%automaton", fmt::format("start {};", state(0)), "final"};
    for (const regular::State final : diagram.automaton.finals) words.push_back(state(final));
    for (const regular::Move& move : diagram.automaton.moves) {
      words.back() += ";";
      const std::string read =
          move.is_epsilon() ? "" : source_.grammar.name(source_.rule.written[move.position]) + " ";
      words.push_back(fmt::format("{} {}{}", state(move.from), read, state(move.to)));
    }
    return words;
  }

  const RuleInGrammar& source_;
};

std::vector<std::string> split_lines(std::string_view text) {
  std::vector<std::string> lines;
  for (std::size_t end = 0; (end = text.find('\n')) != std::string_view::npos;) {
    lines.emplace_back(text.substr(0, end));
    text.remove_prefix(end + 1);
  }
  return lines;
}

}  // namespace

std::vector<std::string> lines_of(const RuleInGrammar& rule) {
  std::vector<notation::WordList> alternatives = RuleSpeller(rule).alternatives();
  alternatives.back().emplace_back(".");
  return split_lines(notation::filled_rule(rule.rule.name, "=", "|", alternatives));
}

std::vector<std::string> lines_of(const RuleInGrammar& rule, Run run) {
  notation::WordList words;
  for (const regular::Expression& item : run) RuleSpeller(rule).add_item(item, words);
  if (words.empty()) return {"( )"};
  return split_lines(notation::filled(words.front(), {words.begin() + 1, words.end()}));
}

}  // namespace readback::emit

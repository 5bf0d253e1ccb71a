#include "emit/direct_parser.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <set>

#include "cfg/first_follow.hpp"
#include "emit/direct_scanner.hpp"
#include "support/interner.hpp"

namespace readback::emit {
namespace {

using tables::Op;

/// For each symbol, whether the first node of its subtree can be an empty one.
std::vector<bool> may_start_empty(const cfg::Grammar& grammar) {
  const std::vector<bool> nullable = cfg::nullable_symbols(grammar);
  Graph starts(grammar.symbol_count());
  std::vector<std::uint32_t> empty;
  for (const cfg::Production& production : grammar.productions) {
    // A child that is not empty itself has its own start right.
    if (production.right.empty() || nullable[production.right.front()])
      empty.push_back(production.left);
    if (!production.right.empty() && production.positions.empty()) {
      starts[production.right.front()].push_back(production.left);
    }
  }
  return reachable(starts, std::move(empty));
}

class DirectParserWriter {
 public:
  DirectParserWriter(const cfg::Grammar& grammar, const runtime::detail::Syntax& syntax,
                     const tables::Program& program)
      : syntax_(syntax),
        program_(program),
        label_bits_(std::popcount(syntax.label_mask)),
        may_start_empty_(may_start_empty(grammar)),
        of_state_(program.first_steps.size()),
        of_symbol_(program.symbol_count) {
    for (const std::uint32_t index : indices(program.entries)) {
      const tables::StackEntry& entry = program.entries[index];
      of_state_[entry.state].push_back(index);
      of_symbol_[entry.symbol].push_back(index);
      for (const std::uint32_t label : entry.labels) {
        if (label != guess(index)) stored_.insert(label);
      }
    }
  }

  void write(Code& out, const scanner::Scanner& scanner) {
    const std::string first_row = row_of(program_.first_steps.front());
    for (std::uint32_t index = 0; index < wanted_.size(); ++index) write_step(wanted_[index]);
    Code scanning;
    write_direct_scanner(scanner, out, scanning);
    std::vector<std::uint32_t> cells;
    for (const auto& row : rows_) cells.insert(cells.end(), row.begin(), row.end());
    out.line("using Jump = std::uint{}_t;", jumps_.size() <= 0x100 ? 8 : 16);
    out.numbers("Jump", "kJumps", cells);

    out.line("\nProgress parse_directly(TreeData& tree, RawNode* top) {{");
    out.line("  const auto* const base = reinterpret_cast<const std::uint8_t*>(tree.text.data());");
    out.line("  const std::uint8_t* const end = base + tree.text.size();");
    out.line("  const std::uint8_t* at = base + start_of_text(kScanner, tree.text);");
    out.line("  const std::uint8_t* start = at;");
    out.line("  const auto offset = [base](const std::uint8_t* byte) {{");
    out.line("    return static_cast<std::uint32_t>(byte - base);\n  }};");
    out.line("  const RawNode* limit = tree.nodes.limit();");
    out.line("  RawNode* cursor = top;");
    out.line("  const Jump* row = {};", first_row);
    out.line("  std::uint32_t token = 0;");
    out.line("  [[maybe_unused]] std::uint32_t under = 0;\n");
    out.append(scanning);
    out.line("scanned:");
    write_room_check(out);
    out.line("  cursor = top;");
    if (jumps_back_) out.line("jump:");
    out.line("  switch (row[token]) {{");
    for (const std::uint32_t jump : indices(jumps_)) {
      out.line("    case {}: goto step_{};", jump, jumps_[jump]);
    }
    out.line("    default: unreachable();\n  }}\n");
    out.append(code_);
    out.line("}}\n");
  }

 private:
  /// A test with more ways than this goes through the shared jump table.
  static constexpr std::size_t kMostBranches = 4;

  /// Keys by the statement that they lead to.
  using Ways = std::map<std::string, std::set<std::uint32_t>>;

  std::uint32_t guess(std::uint32_t entry) const {
    const tables::StackEntry& found = program_.entries[entry];
    return found.labels.empty() ? found.symbol : found.labels.front();
  }

  std::uint32_t tag(std::uint32_t entry) const { return entry << label_bits_ | guess(entry); }

  std::string name(std::uint32_t label) const {
    return comment_text(syntax_.symbols[syntax_.label_symbols[label]].name);
  }

  std::string go(std::uint32_t step) {
    wanted_.intern(step);
    return fmt::format("goto step_{};", step);
  }

  /// The row of the jump table that does `step` once the token is known.
  std::string row_of(std::uint32_t step) {
    const tables::Step& found = program_.steps[step];
    const bool tests = found.op == Op::test_token && found.argument == 0;
    std::vector<std::uint32_t> row(syntax_.token_count, tests ? found.next : step);
    if (tests) {
      for (const auto& [token, target] : found.row) row[token] = target;
    }
    for (std::uint32_t& target : row) {
      wanted_.intern(target);
      target = jumps_.intern(target);
    }
    return fmt::format("kJumps + {}", rows_.intern(std::move(row)) * syntax_.token_count);
  }

  static void write_room_check(Code& code) {
    code.line("  if (top >= limit) [[unlikely]] {{");
    code.line("    top = tree.nodes.grow(top);");
    code.line("    if (top == nullptr) return Progress::exhausted;");
    code.line("    limit = tree.nodes.limit();\n  }}");
  }

  void write_switch(std::string_view subject, const Ways& ways, std::string_view otherwise) {
    if (ways.empty()) return code_.line("  {}", otherwise);
    code_.line("  switch ({}) {{", subject);
    for (const auto& [statement, keys] : ways) code_.cases(keys, statement);
    code_.line("    default: {}\n  }}", otherwise);
  }

  void write_step(std::uint32_t index) {
    const tables::Step& step = program_.steps[index];
    code_.line("step_{}:", index);
    switch (step.op) {
      case Op::insert:
      case Op::fork:  // Neither fits direct code.
      case Op::error: return code_.line("  return Progress::failed;");
      case Op::accept: return code_.line("  tree.root = top;\n  return Progress::accepted;");
      case Op::shift: return write_shift(step);
      case Op::take: return write_take(step);
      case Op::finish: return write_finish(step);
      case Op::test_token: return write_token_test(index);
      case Op::test_state:
      case Op::test_symbol: return write_stack_test(step);
    }
  }

  void write_shift(const tables::Step& step) {
    std::string chosen;
    for (const std::uint32_t entry : of_state_[step.argument]) {
      const Symbol symbol = program_.entries[entry].symbol;
      if (symbol >= syntax_.token_count) continue;
      chosen = chosen.empty() ? fmt::format("{}U", tag(entry))
                              : fmt::format("token == {} ? {}U : {}", std::uint32_t{symbol},
                                            tag(entry), chosen);
    }
    code_.line("  *++top = {{{}, offset(start), offset(at), 0}};", chosen);
    code_.line("  row = {};\n  goto scan;", row_of(program_.first_steps[step.argument]));
  }

  void write_take(const tables::Step& step) {
    if (stored_.contains(step.argument)) code_.line("  cursor->tag = {};", step.argument);
    const bool is_token = syntax_.label_symbols[step.argument] < syntax_.token_count;
    code_.line("  {}  // {}", is_token ? "--cursor;" : "cursor = below(cursor);",
               name(step.argument));
    code_.line("  {}", go(step.next));
  }

  void write_finish(const tables::Step& step) {
    const auto enter = [&](std::uint32_t state) {
      const std::uint32_t entry = *std::ranges::find(
          of_state_[state], step.argument,
          [&](auto each) -> std::uint32_t { return program_.entries[each].symbol; });
      return fmt::format("top->tag = {}U; {}", tag(entry), go(program_.first_steps[state]));
    };
    Ways ways;
    for (const auto& [from, to] : step.row) {
      ways[enter(to)].insert(of_state_[from].begin(), of_state_[from].end());
    }
    if (!ways.empty()) code_.line("  under = cursor->tag >> {};", label_bits_);
    code_.line("  top = add_parent<{}>(cursor, top);  // {}", bool{may_start_empty_[step.argument]},
               name(step.argument));
    write_room_check(code_);
    code_.line("  cursor = top;");
    write_switch("under", ways, enter(step.next));
  }

  void write_token_test(std::uint32_t index) {
    const tables::Step& step = program_.steps[index];
    Ways ways;
    for (const auto& [token, target] : step.row) ways[go(target)].insert(token);
    if (step.argument == 0 && ways.size() > kMostBranches) {
      jumps_back_ = true;
      return code_.line("  row = {};\n  goto jump;", row_of(index));
    }
    write_switch(step.argument == 0 ? "token"
                                    : fmt::format("peek_token(kScanner, tree.text, offset(at), {})",
                                                  step.argument),
                 ways, go(step.next));
  }

  void write_stack_test(const tables::Step& step) {
    const Graph& entries = step.op == Op::test_state ? of_state_ : of_symbol_;
    Ways ways;
    for (const auto& [key, target] : step.row) {
      ways[go(target)].insert(entries[key].begin(), entries[key].end());
    }
    const std::string node = step.argument == 0   ? "cursor"
                             : step.argument == 1 ? "below(cursor)"
                                                  : fmt::format("below(cursor, {})", step.argument);
    write_switch(fmt::format("{}->tag >> {}", node, label_bits_), ways, go(step.next));
  }

  const runtime::detail::Syntax& syntax_;
  const tables::Program& program_;
  int label_bits_;
  std::vector<bool> may_start_empty_;
  Graph of_state_;   // the entries with each state
  Graph of_symbol_;  // and with each symbol
  BitSet stored_;    // the labels that are not always guessed
  Code code_;
  Interner<std::uint32_t> wanted_;
  Interner<std::uint32_t> jumps_;
  Interner<std::vector<std::uint32_t>> rows_;
  bool jumps_back_ = false;
};

}  // namespace

bool fits_direct_code(const runtime::detail::Syntax& syntax, const scanner::Scanner& scanner,
                      const tables::Program& program) {
  const std::uint64_t tags = (std::uint64_t{syntax.label_mask} + 1) * program.entries.size();
  const bool is_plain = scanner.roles.empty() && !program.has(Op::fork) && !program.has(Op::insert);
  return is_plain && tags <= std::uint64_t{1} << 32 &&
         program.steps.size() + scanner.tokens.states.size() <= limits::kDirectLabels;
}

void write_direct_parser(Code& code, const cfg::Grammar& grammar,
                         const runtime::detail::Syntax& syntax, const scanner::Scanner& scanner,
                         const tables::Program& program) {
  DirectParserWriter(grammar, syntax, program).write(code, scanner);
}

}  // namespace readback::emit

// Code is written by running the steps with what is known at that place in it: the entries on top
// of the stack, and the token. A test whose outcome is known leaves no trace, so a chain of unit
// rules becomes a few stores. Where knowledge ends, the code jumps to a label that all such places
// share. Reductions that need no lookahead are done before the next token is scanned, while more is
// known.
#include "emit/direct_parser.hpp"

#include <algorithm>
#include <bit>
#include <map>
#include <set>
#include <tuple>

#include "emit/bounds_checks.hpp"
#include "emit/direct_scanner.hpp"
#include "emit/stack_facts.hpp"
#include "support/interner.hpp"

namespace readback::emit {
namespace {

using tables::Op;

std::uint32_t value_in(const tables::Step& step, std::uint32_t key) {
  const auto found = std::ranges::lower_bound(step.row, key, {}, &tables::Row::value_type::first);
  return found != step.row.end() && found->first == key ? found->second : step.next;
}

/// Then a table is faster than comparisons.
bool has_many_ways(const tables::Step& step) {
  constexpr std::size_t kMostBranches = 3;
  std::set<std::uint32_t> targets;
  for (const auto& entry : step.row) targets.insert(entry.second);
  return targets.size() > kMostBranches;
}

class DirectParserWriter {
 public:
  DirectParserWriter(const cfg::Grammar& grammar, const runtime::detail::Syntax& syntax,
                     const scanner::Scanner& scanner, const tables::Program& program)
      : syntax_(syntax),
        program_(program),
        facts_(grammar, program),
        scanner_(scanner),
        label_bits_(std::popcount(syntax.label_mask)),
        entry_rows_(program.entries.size()) {}

  void write(Code& out) {
    for (const std::uint32_t entry : indices(entry_rows_)) {
      if (entry == 0 || facts_.has_forks) entry_rows_[entry] = row_of(entry);
    }
    for (std::uint32_t index = 0; index < wanted_.size(); ++index) write_label(wanted_[index]);
    Code scanning;
    scanner_.write(out, scanning);
    Code parsing;
    out.line("constexpr std::size_t kSlack = {};  // the most nodes added between two checks",
             blocks_.write(parsing, kRoomCheck, kMostUncheckedNodes));
    write_constants(out);

    out.line(R"(
template <bool Builds>
Progress run_directly(DirectRun& run) {{
  using Stack [[maybe_unused]] = Roots<Builds>;
  const auto* const text = reinterpret_cast<const std::uint8_t*>(run.matcher.text().data());
  std::size_t at = run.at;
  std::size_t start = at;
  std::size_t safe = run.safe_from(at, kMargin);
  std::uint32_t token = 0;
  RawNode* top = run.top;
  const RawNode* limit = run.nodes.limit(kSlack);
  const Jump* row = kJumps + kEntries[top->tag >> {}].row;
  RawNode* cursor = top;
  [[maybe_unused]] std::uint32_t under = 0;
)",
             label_bits_);
    out.append(scanning);
    out.line("scanned:\n  {}\n  cursor = top;\n  switch (row[token]) {{", kRoomCheck);
    for (const std::uint32_t jump : indices(jumps_))
      out.line("    case {}: {}", jump, jumps_[jump]);
    out.line("    default: unreachable();\n  }}\n");
    out.append(parsing);
    out.line("}}\n");
    out.line("constexpr DirectCode kDirect{{run_directly<true>, {}, kEntries, {}}};\n",
             facts_.has_forks ? "nullptr, kStackEntries" : "run_directly<false>, {}", label_bits_);
  }

 private:
  /// In one stretch of code, to keep it short.
  static constexpr std::size_t kMostHandles = 6;
  static constexpr std::size_t kMostUncheckedNodes = 64;
  /// In a larger program, a token's code is the same in all states that shift it.
  static constexpr std::size_t kMostStepsToSpecialise = 1500;
  /// For a larger program it gains a twentieth, and takes half as long again to compile.
  static constexpr std::size_t kMostEntriesToScanInPlace = 64;
  static constexpr std::string_view kRoomCheck =
      "if (top >= limit && !run.grow(top, cursor, limit, kSlack)) [[unlikely]] return "
      "Progress::exhausted;";

  struct Knowledge {
    std::vector<std::uint32_t> entries;  ///< from the cursor down
    bool is_scanned = true;              ///< whether the next token has been read
    std::uint32_t token = kNone;         ///< that is about to be shifted
    std::size_t handles = 0;             ///< that this stretch of code has finished
    CheckedBlocks::Offset top = {};      ///< in the buffer of nodes
  };

  /// A step, the entry on top of the stack or kNone, and whether the token has been read.
  using Label = std::tuple<std::uint32_t, std::uint32_t, bool>;
  /// Keys by the statements that they lead to.
  using Ways = std::map<std::string, std::set<std::uint32_t>>;

  std::uint32_t tag(std::uint32_t entry) const {
    return entry << label_bits_ | facts_.guess(entry);
  }
  std::uint32_t first_step(std::uint32_t entry) const {
    return program_.first_steps[program_.entries[entry].state];
  }

  static std::string name_of(const Label& label) {
    const auto [step, entry, is_scanned] = label;
    return fmt::format("{}_{}{}", entry == kNone ? "step" : "entry", entry == kNone ? step : entry,
                       is_scanned ? "" : "_early");
  }

  std::string go(std::uint32_t step, std::uint32_t entry, const Knowledge& known) {
    return blocks_.go(known.top, name_of(wanted_[wanted_.intern({step, entry, known.is_scanned})]));
  }

  void write_label(const Label& label) {
    const auto [step, entry, is_scanned] = label;
    if (entry != kNone) return write_entry(name_of(label), {{entry}, is_scanned});
    Knowledge known{{}, is_scanned};
    const tables::Step& found = program_.steps[step];
    // Nearly all cycles pass such a finish, and a check costs least where the ways join.
    known.top = blocks_.start(name_of(label), found.op == Op::finish && !has_many_ways(found));
    if (found.op == Op::finish) return write_finish(found, known);
    blocks_.code().line("  {}", one_step(step, known));
  }

  void write_entry(const std::string& name, Knowledge known) {
    const std::uint32_t entry = known.entries.front();
    const tables::Step& first = program_.steps[first_step(entry)];
    const bool tests_token = first.op == Op::test_token && first.argument == 0;
    const bool scans_in_place =
        !known.is_scanned && tests_token && program_.entries.size() <= kMostEntriesToScanInPlace;
    known.top = blocks_.start(name, scans_in_place);
    Code& code = blocks_.code();
    if (!waits_for_token(known) && !(tests_token && has_many_ways(first)))
      return code.line("  {}", from_top(known));
    code.line("  row = kJumps + {};", row_of(entry));
    if (!scans_in_place) return code.line("  {}", go_by_row(known));
    std::set<std::uint32_t> likely;
    for (const auto& way : first.row) likely.insert(way.first);
    known.is_scanned = true;
    code.line("  {}", scanner_.scan_in_place(likely, [&](std::uint32_t token) {
      return fmt::format("token = {}; cursor = top; {}", token,
                         with_token(value_in(first, token), known, token));
    }));
  }

  /// Goes to the jump table, which starts with a check.
  std::string go_by_row(const Knowledge& known) {
    blocks_.reach(known.top);
    return known.is_scanned ? "goto scanned;" : "goto scan;";
  }

  bool waits_for_token(const Knowledge& known) const {
    return !known.is_scanned && facts_.needs_token[first_step(known.entries.front())];
  }

  /// The cursor is on top, and the entry there is known.
  std::string from_top(const Knowledge& known) {
    const std::uint32_t entry = known.entries.front();
    const bool may_branch = facts_.needs_token[first_step(entry)];
    if (may_branch && (!known.is_scanned || known.handles > 0)) return go(kNone, entry, known);
    return steps_from(first_step(entry), known);
  }

  std::string steps_from(std::uint32_t index, const Knowledge& known) {
    const tables::Step& step = program_.steps[index];
    const bool is_trivial = step.op == Op::error || (step.op == Op::shift && known.token != kNone);
    const bool is_known =
        !known.entries.empty() && (step.op != Op::finish || known.handles < kMostHandles);
    return is_trivial || is_known ? one_step(index, known) : go(index, kNone, known);
  }

  std::string one_step(std::uint32_t index, const Knowledge& known) {
    const tables::Step& step = program_.steps[index];
    blocks_.reach(known.top);
    switch (step.op) {
      case Op::accept: return "run.top = top; return Progress::accepted;";
      case Op::fork: return "run.top = top; return Progress::forked;";
      case Op::shift: return shift(step, known);
      case Op::take: return take(step, known);
      case Op::finish: return finish(step, known);
      case Op::test_token: return test_token(index, known);
      case Op::test_state:
      case Op::test_symbol: return test_stack(step, known);
      default: return "return Progress::failed;";
    }
  }

  static std::string branch(std::string_view subject, const Ways& ways,
                            const std::string& otherwise) {
    Code code;
    for (const auto& [statements, keys] : ways) {
      if (statements != otherwise) code.cases(keys, statements);
    }
    if (code.text().empty()) return otherwise;
    return fmt::format("switch ({}) {{\n{}    default: {}\n  }}", subject, code.text(), otherwise);
  }

  std::string shift(const tables::Step& step, Knowledge known) {
    if (known.token == kNone) {
      Ways ways;
      for (const std::uint32_t entry : facts_.of_state[step.argument]) {
        known.token = program_.entries[entry].symbol;
        if (known.token < syntax_.token_count) ways[shift(step, known)].insert(known.token);
      }
      return branch("token", ways, ways.begin()->first);
    }
    const std::uint32_t entry = facts_.entry_of(step.argument, known.token);
    known.entries.resize(program_.steps.size() <= kMostStepsToSpecialise
                             ? std::min<std::size_t>(known.entries.size(), 1)
                             : 0);
    known.entries.insert(known.entries.begin(), entry);
    known.is_scanned = false;
    known.token = kNone;
    known.top = known.top + 1;
    return fmt::format("cursor = top = Stack::shift(top, {}U, start, at); {}", tag(entry),
                       from_top(known));
  }

  std::string take(const tables::Step& step, Knowledge known) {
    const bool is_right = known.entries.empty() || facts_.has_forks
                              ? !facts_.stored.contains(step.argument)
                              : facts_.guess(known.entries.front()) == step.argument;
    std::string out;
    if (!is_right) {
      out = fmt::format("Stack::label(cursor, {}{}); ", step.argument,
                        facts_.has_forks ? fmt::format(", ~{}U", syntax_.label_mask) : "");
    }
    out += syntax_.label_symbols[step.argument] < syntax_.token_count
               ? "--cursor; "
               : "cursor = Stack::below(cursor); ";
    if (!known.entries.empty()) known.entries.erase(known.entries.begin());
    return out + steps_from(step.next, known);
  }

  std::string add_parent(const tables::Step& step) const {
    return fmt::format("top = Stack::template finish<{}>(cursor, top);",
                       bool{facts_.may_start_empty[step.argument]});
  }

  std::string finish(const tables::Step& step, Knowledge known) {
    const std::uint32_t state = value_in(step, program_.entries[known.entries.front()].state);
    known.entries.insert(known.entries.begin(), facts_.entry_of(state, step.argument));
    ++known.handles;
    known.top = known.top + 1;
    return fmt::format("cursor = {} top->tag = {}U; {}", add_parent(step),
                       tag(known.entries.front()), from_top(known));
  }

  /// Nothing is known of the entry under the handle.
  void write_finish(const tables::Step& step, Knowledge known) {
    Code& code = blocks_.code();
    known.top = known.top + 1;
    if (!step.row.empty()) code.line("  under = cursor->tag >> {};", label_bits_);
    code.line("  {}  // {}", add_parent(step),
              comment_text(syntax_.symbols[syntax_.label_symbols[step.argument]].name));
    if (has_many_ways(step)) {
      code.line("  under = kGotos[{} + under];", gotos_.size());
      for (const tables::StackEntry& entry : program_.entries) {
        const std::uint32_t target = facts_.entry_of(value_in(step, entry.state), step.argument);
        gotos_.push_back(target);
        entry_rows_[target] = row_of(target);
      }
      code.line("  top->tag = kEntries[under].tag;\n  row = kJumps + kEntries[under].row;");
      return code.line("  {}", go_by_row(known));
    }
    const auto enter = [&](std::uint32_t state) {
      const std::uint32_t entry = facts_.entry_of(state, step.argument);
      return fmt::format("top->tag = {}U; {}", tag(entry), go(kNone, entry, known));
    };
    Ways ways;
    for (const auto& [from, to] : step.row)
      ways[enter(to)].insert(facts_.of_state[from].begin(), facts_.of_state[from].end());
    code.line("  cursor = top;\n  {}", branch("under", ways, enter(step.next)));
  }

  std::string test_token(std::uint32_t index, const Knowledge& known) {
    const tables::Step& step = program_.steps[index];
    std::set<std::uint32_t> keys;
    for (const auto& entry : step.row) keys.insert(entry.first);
    const bool is_on_top = !known.entries.empty() && first_step(known.entries.front()) == index;
    if (step.argument == 0 && is_on_top && has_many_ways(step))
      return go(kNone, known.entries.front(), known);
    Ways ways;
    for (const auto& [token, target] : step.row) {
      ways[step.argument == 0 ? with_token(target, known, token) : steps_from(target, known)]
          .insert(token);
    }
    const std::string subject = step.argument == 0 ? "token"
                                : step.argument == 1
                                    ? scanner_.peek(keys)
                                    : fmt::format("run.matcher.peek(at, {})", step.argument);
    return branch(subject, ways, steps_from(step.next, known));
  }

  /// Only a shift gets code of its own for each token.
  std::string with_token(std::uint32_t step, Knowledge known, std::uint32_t token) {
    if (program_.steps[step].op == Op::shift) known.token = token;
    return steps_from(step, known);
  }

  std::string test_stack(const tables::Step& step, const Knowledge& known) {
    const bool by_state = step.op == Op::test_state;
    if (step.argument < known.entries.size()) {
      const tables::StackEntry& entry = program_.entries[known.entries[step.argument]];
      return steps_from(value_in(step, by_state ? entry.state : entry.symbol), known);
    }
    const Graph& entries = by_state ? facts_.of_state : facts_.of_symbol;
    Ways ways;
    for (const auto& [key, target] : step.row) {
      ways[go(target, kNone, known)].insert(entries[key].begin(), entries[key].end());
    }
    const std::string node =
        step.argument == 0 ? "cursor" : fmt::format("Stack::below(cursor, {})", step.argument);
    return branch(fmt::format("{}->tag >> {}", node, label_bits_), ways,
                  go(step.next, kNone, known));
  }

  /// Where in the jump table the ways are that each token takes with `entry` on top.
  std::uint32_t row_of(std::uint32_t entry) {
    const auto [known, is_new] = rows_of_entries_.try_emplace(entry);
    if (!is_new) return known->second;
    const std::uint32_t first = first_step(entry);
    const tables::Step& step = program_.steps[first];
    const bool tests = step.op == Op::test_token && step.argument == 0;
    std::map<std::uint32_t, std::uint32_t> shared;
    std::vector<std::uint32_t> row;
    for (std::uint32_t token = 0; token < syntax_.token_count; ++token) {
      const std::uint32_t target = tests ? value_in(step, token) : first;
      if (!shared.contains(target) || program_.steps[target].op == Op::shift) {
        shared[target] = jumps_.intern(with_token(target, {{entry}}, token));
      }
      row.push_back(shared[target]);
    }
    return known->second = rows_.intern(std::move(row)) * syntax_.token_count;
  }

  void write_constants(Code& out) const {
    std::vector<std::uint32_t> cells;
    for (const auto& row : rows_) cells.insert(cells.end(), row.begin(), row.end());
    out.line("using Jump = std::uint{}_t;", jumps_.size() <= 0x100     ? 8
                                            : jumps_.size() <= 0x10000 ? 16
                                                                       : 32);
    out.numbers("Jump", "kJumps", cells);
    out.numbers("std::uint16_t", "kGotos", gotos_);
    out.array("DirectEntry", "kEntries", entry_rows_, [&](const std::uint32_t& row) {
      return fmt::format("{{{}U, {}}}", tag(static_cast<std::uint32_t>(&row - entry_rows_.data())),
                         row);
    });
    if (!facts_.has_forks) return;
    out.array("StackEntry", "kStackEntries", program_.entries, [](const tables::StackEntry& entry) {
      return fmt::format("{{{}, {}}}", entry.state, std::uint32_t{entry.symbol});
    });
  }

  const runtime::detail::Syntax& syntax_;
  const tables::Program& program_;
  StackFacts facts_;
  DirectScanner scanner_;
  int label_bits_;
  CheckedBlocks blocks_;
  Interner<Label> wanted_;
  Interner<std::string> jumps_;
  Interner<std::vector<std::uint32_t>> rows_;
  std::map<std::uint32_t, std::uint32_t> rows_of_entries_;
  std::vector<std::uint32_t> entry_rows_;  // for the entries that the code comes to by number
  std::vector<std::uint32_t> gotos_;
};

}  // namespace

bool fits_direct_code(const runtime::detail::Syntax& syntax, const scanner::Scanner& scanner,
                      const tables::Program& program) {
  const std::uint64_t tags = (std::uint64_t{syntax.label_mask} + 1) * program.entries.size();
  return scanner.roles.empty() && !program.has(Op::insert) && tags <= std::uint64_t{1} << 32 &&
         program.steps.size() + program.entries.size() + scanner.tokens.states.size() <=
             limits::kDirectLabels;
}

void write_direct_parser(Code& code, const cfg::Grammar& grammar,
                         const runtime::detail::Syntax& syntax, const scanner::Scanner& scanner,
                         const tables::Program& program) {
  DirectParserWriter(grammar, syntax, scanner, program).write(code);
}

}  // namespace readback::emit

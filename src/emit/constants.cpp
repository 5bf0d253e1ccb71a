#include "emit/constants.hpp"

#include <fmt/ranges.h>

#include <array>

namespace readback::emit {
namespace {

/// The enumerator for `value`; `names` are in the order of the enumeration.
template <class Enum>
std::string enumerator(std::string_view type, Enum value,
                       std::initializer_list<std::string_view> names) {
  return fmt::format("{}::{}", type, names.begin()[static_cast<std::size_t>(value)]);
}

std::string token_kind(std::uint32_t kind) {
  if (kind == runtime::detail::kJoin) return "kJoin";
  return kind == runtime::detail::kSkip ? "kSkip" : std::to_string(kind);
}

}  // namespace

void write_syntax(Code& code, const runtime::detail::Syntax& syntax, std::string_view parser,
                  const std::vector<std::uint32_t>& views) {
  const std::string symbols =
      code.array("SymbolInfo", "kSymbols", syntax.symbols, [](auto& symbol) {
        return fmt::format("{{{}, {}, {}, {}}}", string_view_literal(symbol.name),
                           enumerator("Form", symbol.form,
                                      {"token", "literal", "expression", "flat", "automaton"}),
                           symbol.first, symbol.count);
      });
  const std::string labels = code.numbers("std::uint32_t", "kLabelSymbols", syntax.label_symbols);
  const std::string parts = code.array("Part", "kParts", syntax.parts, [](auto& part) {
    return fmt::format("{{{}, {}, {}, {}, {}, {}}}",
                       enumerator("PartKind", part.kind,
                                  {"symbol", "sequence", "choice", "option", "repeat", "loop"}),
                       part.nullable, part.required, part.size, part.first_label, part.end_label);
  });
  const std::string moves = code.array("AutomatonMove", "kMoves", syntax.moves, [](auto& move) {
    return fmt::format("{{{}, {}, {}}}", string_view_literal(move.from),
                       string_view_literal(move.to), move.label);
  });
  const std::string starts = code.numbers("std::uint32_t", "kWaysOutOf", syntax.ways_out_of);
  const std::string ways = code.numbers("std::uint16_t", "kWaysOut", syntax.ways_out);
  const std::string numbers = code.numbers("std::uint32_t", "kViews", views);
  code.line("constexpr Syntax kSyntax{{{}, {}, {}, {}, {}, {}, &kScanner, {}, {}, {}, {}}};\n",
            symbols, syntax.token_count, labels, syntax.label_mask, parts, moves, starts, ways,
            string_view_literal(parser), numbers);
}

void write_scanner_tables(Code& code, const runtime::detail::ScannerTables& scanner) {
  const std::string columns =
      code.numbers("std::uint32_t", "kByteColumns", scanner.automaton.columns);
  const std::string next = code.numbers("std::uint16_t", "kNext", scanner.automaton.next);
  const std::string accept_of = code.numbers("std::uint16_t", "kAcceptOf", scanner.accept_of);
  const std::string accepts = code.array("Accept", "kAccepts", scanner.accepts, [](auto& accept) {
    return fmt::format("{{{}, {}, {}, {}}}", token_kind(accept.token), accept.rank,
                       accept.first_opener, accept.opener_count);
  });
  const std::string openers = code.numbers("std::uint32_t", "kOpeners", scanner.openers);
  const std::string delimited =
      code.array("Delimited", "kDelimited", scanner.delimited, [](auto& each) {
        return fmt::format(
            "{{{}, {}, {}, {}, {}, {}, {}}}", token_kind(each.token), each.rank,
            enumerator("Ending", each.ending,
                       {"closer", "nested_closer", "followed_by", "not_followed_by"}),
            each.closer_byte, each.opener, each.closer, each.end);
      });
  const std::string pieces = code.array("Piece", "kPieces", scanner.pieces, [](auto& piece) {
    return fmt::format("{{{}, {}}}", piece.start, piece.group);
  });
  const runtime::detail::Layout& layout = scanner.layout;
  const std::string roles = code.numbers("std::uint8_t", "kRoles", layout.roles);
  code.line(
      "constexpr ScannerTables kScanner{{\n    {{{}, {}, {}, {}, {}}}, {}, {}, {}, {}, {}, {}, {},",
      columns, scanner.automaton.state_count, next, scanner.automaton.first_plain,
      scanner.automaton.first_copy, accept_of, accepts, openers, delimited, pieces, scanner.invalid,
      scanner.reads_bytes);
  code.line("    {{{}, {}, {}, {}, {}, {}}}}};\n", roles, layout.newline, layout.indent,
            layout.dedent, layout.inserted, layout.end_marker);
}

void write_wishes(Code& code, const runtime::detail::Wishes& wishes) {
  const std::string symbols =
      code.array("SymbolWish", "kSymbolWishes", wishes.symbols, [](auto& wish) {
        return fmt::format("{{{:#x}U, {}, {}}}", wish.pick, wish.first, wish.longest);
      });
  code.line("constexpr Wishes kWishes{{{}, {}, {}}};\n", symbols, wishes.has_cycles,
            wishes.may_idle);
}

void write_step_tables(Code& code, const tables::PackedProgram& program) {
  code.line("using Cell = std::uint{}_t;", 8 * program.cell_bytes());
  const std::string first_steps = code.numbers("Cell", "kFirstSteps", program.first_steps);
  const std::string steps = code.array("Step<Cell>", "kSteps", program.steps, [](auto& step) {
    return fmt::format("{{{}, {}, {}, {}}}",
                       enumerator("Op", step.op,
                                  {"error", "accept", "shift", "take", "finish", "insert", "fork",
                                   "test_token", "test_state", "test_symbol"}),
                       step.argument, step.row, step.next);
  });
  const bool displaced = program.packing == tables::Packing::displacement;
  std::vector<std::string> rows;
  if (displaced) {
    rows = {code.numbers("Cell", "kKeys", program.keys),
            code.numbers("Cell", "kValues", program.values)};
  } else {
    rows = {code.numbers("Cell", "kRowStarts", program.row_starts),
            code.numbers("Cell", "kColumns", program.columns),
            code.numbers("Cell", "kValues", program.values),
            code.numbers("Cell", "kMaskStarts", program.mask_starts),
            code.numbers("std::uint8_t", "kMasks", program.masks)};
  }
  code.line("constexpr StepTables<Cell, {}Rows<Cell>> kTables{{\n    {}, {}, {{{}}}, {}}};\n",
            displaced ? "Displaced" : "Merged", first_steps, steps, fmt::join(rows, ", "),
            program.lookahead);
}

void write_productions(Code& code, const runtime::detail::Productions& productions) {
  const std::string rules =
      code.numbers("std::uint32_t", "kRulesOfStates", productions.rules_of_states);
  const std::string bounds = code.numbers("std::uint32_t", "kBounds", productions.bounds);
  const std::string goals = code.array("Goal", "kGoals", productions.goals, [](auto& goal) {
    return fmt::format("{{{}, {}}}", goal.symbol, goal.label);
  });
  const std::string closers = code.numbers("std::uint32_t", "kClosers", productions.closers);
  code.line("constexpr Productions kProductions{{{}, {}, {}, {}, {}, {}, {}, {}}};\n",
            productions.token_count, productions.first_state, productions.start, rules, bounds,
            goals, productions.omitted, closers);
}

}  // namespace readback::emit

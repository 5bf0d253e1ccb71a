// The tables of a generated parser, as C++ constants.
#pragma once

#include <string>

#include "emit/code.hpp"
#include "readback/runtime/ll_driver.hpp"
#include "readback/runtime/readings.hpp"
#include "readback/runtime/scanner.hpp"
#include "readback/runtime/syntax.hpp"
#include "tables/packing.hpp"

namespace readback::emit {

/// Defines `kSyntax`, which refers to `kScanner`.
void write_syntax(Code& code, const runtime::detail::Syntax& syntax, std::string_view parser,
                  const std::vector<std::uint32_t>& views);

/// Defines `kScanner`.
void write_scanner_tables(Code& code, const runtime::detail::ScannerTables& scanner);

/// Defines `kWishes`.
void write_wishes(Code& code, const runtime::detail::Wishes& wishes);

/// Defines `kTables`.
void write_step_tables(Code& code, const tables::PackedProgram& program);

/// Defines `kProductions`.
void write_productions(Code& code, const runtime::detail::Productions& productions);

}  // namespace readback::emit

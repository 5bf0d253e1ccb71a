// The files of a generated parser.
#pragma once

#include <string>
#include <vector>

#include "cfg/grammar.hpp"
#include "readback/runtime/ll_driver.hpp"
#include "readback/runtime/readings.hpp"
#include "scanner/scanner.hpp"
#include "tables/packing.hpp"
#include "text/output.hpp"

namespace readback::emit {

struct CppOptions {
  std::string name;    ///< an identifier: of the files, and but for reserved names of the namespace
  std::string origin;  ///< the grammar's file name
  bool direct = true;  ///< where the parser fits direct code
  bool standalone = false;
  bool with_main = false;
};

/// The parser for one start rule.
struct ParserParts {
  const grammar::Grammar& author;
  const cfg::Grammar& grammar;
  const runtime::detail::Syntax& syntax;
  const scanner::Scanner& scanner;
  const tables::Program& program;
  const tables::PackedProgram& packed;
  const runtime::detail::Productions* productions;  ///< of an LL(1) parser; else null
  const runtime::detail::Wishes* wishes;            ///< of a GLR parser; else null

  bool fits_direct_code() const;
};

/// The first parser is the default. The paths are relative.
std::vector<text::OutputFile> generate_cpp(const std::vector<ParserParts>& parsers,
                                           const CppOptions& options);

}  // namespace readback::emit

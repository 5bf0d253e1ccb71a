// The parser as code: one function of labels, together with the scanner.
//
// There is no stack but the tree. Each root's tag holds, above its label, the number of its stack
// entry, and so its state and symbol. The label is first a guess that goes with the entry, and
// readback stores the true one only where the guess can be wrong.
#pragma once

#include "cfg/grammar.hpp"
#include "emit/code.hpp"
#include "readback/runtime/syntax.hpp"
#include "scanner/scanner.hpp"
#include "tables/program.hpp"

namespace readback::emit {

/// Whether the parser makes up no tokens, a compiler can be expected to take
/// the function, and a tag has room for the entries.
bool fits_direct_code(const runtime::detail::Syntax& syntax, const scanner::Scanner& scanner,
                      const tables::Program& program);

/// Defines `kDirect`, a runtime::detail::DirectCode.
void write_direct_parser(Code& code, const cfg::Grammar& grammar,
                         const runtime::detail::Syntax& syntax, const scanner::Scanner& scanner,
                         const tables::Program& program);

}  // namespace readback::emit

#include "library/executable.hpp"

#include "emit/direct_parser.hpp"
#include "readback/runtime/lr_driver.hpp"
#include "readback/runtime/panic.hpp"

namespace readback::library {

Executable::Executable(const Analysis& analysis, tables::Packing packing)
    : grammar_(*analysis.representation),
      scanner_(*analysis.scanner),
      labels_(*analysis.grammar, grammar_, analysis.right_parts),
      syntax_(labels_.syntax()),
      program_(analysis.table ? tables::assemble(grammar_, *analysis.table)
                              : tables::assemble(grammar_, *analysis.parser, labels_)),
      packed_(tables::pack(program_, packing)) {
  if (analysis.table) right_sides_.emplace(grammar_, labels_);
}

runtime::Result Executable::parse(std::string_view text, runtime::detail::Session& session) const {
  return with_tables([&](const auto& tables) {
    if (right_sides_) {
      const runtime::detail::LlDriver driver(tables, *productions());
      return runtime::detail::parse_predictively(session, syntax_, scanner_.tables(), driver, text);
    }
    return session.parse(syntax_, scanner_.tables(), runtime::detail::LrDriver(tables), text);
  });
}

bool Executable::fits_direct_code() const {
  return !right_sides_ && emit::fits_direct_code(syntax_, scanner_, program_);
}

std::vector<text::OutputFile> Executable::generate(const emit::CppOptions& options) const {
  return emit::generate_cpp({grammar_, syntax_, scanner_, program_, packed_, productions()},
                            options);
}

}  // namespace readback::library

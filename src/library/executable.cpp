#include "library/executable.hpp"

#include "emit/direct_parser.hpp"
#include "readback/runtime/lr_driver.hpp"

namespace readback::library {

Executable::Executable(const Analysis& analysis, tables::Packing packing)
    : grammar_(*analysis.representation),
      scanner_(*analysis.scanner),
      labels_(*analysis.grammar, grammar_, analysis.right_parts),
      syntax_(labels_.syntax()),
      program_(tables::assemble(grammar_, *analysis.parser, labels_)),
      packed_(tables::pack(program_, packing)) {}

runtime::Result Executable::parse(std::string_view text, runtime::detail::Session& session) const {
  const auto run = [&](const auto& tables) {
    return session.parse(syntax_, scanner_.tables(), runtime::detail::LrDriver(tables), text);
  };
  return packed_.packing == tables::Packing::displacement ? run(packed_.displaced())
                                                          : run(packed_.merged());
}

bool Executable::fits_direct_code() const {
  return emit::fits_direct_code(syntax_, scanner_, program_);
}

std::vector<text::OutputFile> Executable::generate(const emit::CppOptions& options) const {
  return emit::generate_cpp({grammar_, syntax_, scanner_, program_, packed_}, options);
}

}  // namespace readback::library

#include "library/executable.hpp"

#include "readback/runtime/glr_driver.hpp"
#include "readback/runtime/panic.hpp"

namespace readback::library {

Executable::Executable(const Analysis& analysis, tables::Packing packing)
    : author_(*analysis.grammar),
      grammar_(*analysis.representation),
      scanner_(*analysis.scanner),
      scanner_tables_(scanner_.tables()),
      labels_(*analysis.grammar, grammar_, analysis.right_parts),
      syntax_(labels_.syntax()),
      program_(analysis.table ? tables::assemble(grammar_, *analysis.table)
                              : tables::assemble(grammar_, *analysis.parser, labels_)),
      packed_(tables::pack(program_, packing)) {
  syntax_.scanner = &scanner_tables_;
  if (analysis.table) right_sides_.emplace(grammar_, labels_);
  if (program_.has(tables::Op::fork)) wishes_.emplace(*analysis.grammar, grammar_);
}

runtime::Result Executable::parse(std::string_view text, runtime::detail::Session& session) const {
  namespace detail = runtime::detail;
  const detail::TokenStream tokens(scanner_tables_, text);
  return with_tables([&](const auto& tables) {
    if (right_sides_) {
      return detail::parse_predictively(session, syntax_, detail::LlDriver(tables, *productions()),
                                        tokens);
    }
    if (wishes_) return session.parse(syntax_, detail::GlrDriver(tables, wishes_->view()), tokens);
    return session.parse(syntax_, detail::LrDriver(tables), tokens);
  });
}

emit::ParserParts Executable::parts() const {
  return {author_,
          grammar_,
          syntax_,
          scanner_,
          program_,
          packed_,
          productions(),
          wishes_ ? &wishes_->view() : nullptr};
}

}  // namespace readback::library

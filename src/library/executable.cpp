#include "library/executable.hpp"

#include "readback/runtime/engine.hpp"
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
  if (analysis.table) {
    right_sides_.emplace(grammar_, labels_, analysis.grammar->omission);
  } else {
    forward_.emplace(packed_, grammar_.token_count);
    ways_out_.emplace(grammar_, analysis.parser->machine, program_);
    syntax_.ways_out_of = ways_out_->starts;
    syntax_.ways_out = ways_out_->words;
  }
  if (program_.has(tables::Op::fork)) wishes_.emplace(*analysis.grammar, grammar_);
}

template <class Use>
auto Executable::with_engine(Use use) const {
  namespace detail = runtime::detail;
  const auto drive = [&](auto driver) {
    return use(detail::Engine(syntax_, scanner_tables_, std::move(driver)));
  };
  return with_tables([&](const auto& tables) {
    if (right_sides_) return drive(detail::LlDriver(tables, *productions()));
    const detail::LrDriver single(tables, forward_->view());
    return wishes_ ? drive(detail::GlrDriver(tables, wishes_->view(), single)) : drive(single);
  });
}

runtime::Result Executable::parse(std::string_view text, runtime::detail::Session& session) const {
  return with_engine([&](const auto& engine) { return engine.parse(session, text); });
}

bool Executable::validate(std::string_view text, runtime::detail::Session& session) const {
  return with_engine([&](const auto& engine) { return engine.validate(session, text); });
}

emit::ParserParts Executable::parts() const {
  return {author_,  grammar_, syntax_,       scanner_,
          program_, packed_,  productions(), wishes_ ? &wishes_->view() : nullptr};
}

}  // namespace readback::library

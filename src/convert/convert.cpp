#include "convert/convert.hpp"

#include <algorithm>
#include <vector>

#include "convert/ebnf_writer.hpp"
#include "convert/yacc_writer.hpp"
#include "notation/annex.hpp"
#include "notation/native_writer.hpp"
#include "text/words.hpp"

namespace readback::convert {
namespace {

/// What bears on the language, and stands only in the annex.
std::vector<std::string> hidden_in(const Division& division, notation::Notation target) {
  const grammar::Document& annex = division.annex;
  const bool declares_skips =
      std::ranges::any_of(annex.tokens, &grammar::TokenDeclaration::skipped);
  const bool skips = declares_skips || (!annex.is_scannerless && !annex.skips_nothing);
  const bool leaves_scanner = target == notation::Notation::yacc;
  std::vector<std::string> hidden;
  if (!leaves_scanner) {
    if (declares_skips || (skips && target == notation::Notation::abnf)) {
      hidden.emplace_back("what is skipped between tokens");
    }
    if (division.left_open.size() > annex.external_tokens.size() || !annex.exclusions.empty()) {
      hidden.emplace_back("how some tokens look");
    }
    if (annex.all_ignore_case || !annex.case_exceptions.empty()) {
      hidden.emplace_back("which literals ignore case");
    }
    if (!annex.precedence.empty()) hidden.emplace_back("precedence");
  }
  if (!annex.preferences.empty() || !annex.picks.empty() || !annex.first_wins.empty()) {
    hidden.emplace_back("which reading wins");
  }
  if (!annex.soft_keywords.empty()) hidden.emplace_back("soft keywords");
  if (annex.insertion || annex.omission || annex.indentation) hidden.emplace_back("layout");
  return hidden;
}

}  // namespace

std::string write(const grammar::Document& document, notation::Notation target,
                  text::Diagnostics& diagnostics) {
  if (target == notation::Notation::readback) return notation::write_native(document);
  Division division = divide(document, target);
  // The precedence of a yacc file has never reached through a rule.
  const bool is_from_yacc =
      std::ranges::any_of(document.definitions, &grammar::Definition::is_yaccs);
  const std::string rules = target == notation::Notation::yacc ? write_yacc(division, !is_from_yacc)
                                                               : write_ebnf(division, target);
  if (const auto hidden = hidden_in(division, target); !hidden.empty()) {
    diagnostics.push_back(text::file_error(
        document.file, "in-comment",
        "this notation cannot state " + text::listed(hidden, "or") +
            "; a comment at the end does, which Readback reads and other tools do not"));
    diagnostics.back().severity = Severity::warning;
  }
  return rules + "\n" + notation::write_annex(target, notation::write_as_it_stands(division.annex));
}

}  // namespace readback::convert

#include "notation/omissions.hpp"

#include <algorithm>
#include <set>
#include <string_view>

#include "notation/conventions.hpp"
#include "notation/names.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

constexpr const char* kSkippedNumber = "this number or sign inside a rule is skipped as a margin";

class OmissionTeller {
 public:
  OmissionTeller(const Layout& layout, const Dialect& dialect, Remarks& remarks)
      : dialect_(dialect), remarks_(remarks) {
    for (const Production& production : layout.productions) defined_.insert(production.name.text());
  }

  void tell(const Production& production) {
    for (const text::Span number : production.line_numbers) remarks_.guess(number, kSkippedNumber);
    for (const text::Span phrase : production.phrases) {
      remarks_.guess(phrase, "this looks like prose, but each word is read as a keyword or a name");
    }
    const std::vector<Mark>& body = production.body;
    if (production.is_prose) return;
    tell_next_number(production);
    if (body.empty()) return;
    const Mark* const terminator = production.terminator ? &*production.terminator : nullptr;
    tell_gap(production, production.sign, body.data());
    for (std::size_t i = 0; i < body.size(); ++i) {
      tell_gap(production, body[i], i + 1 < body.size() ? &body[i + 1] : terminator);
    }
  }

 private:
  using Kind = Mark::Kind;

  /// Without a terminator, what is taken for the next rule's number may be the end of this rule.
  void tell_next_number(const Production& production) {
    if (production.terminator) return;
    const Mark& last = production.body.empty() ? production.sign : production.body.back();
    if (production.name.is_numbered && !last.is(Kind::bar)) return;
    for (const auto& [kind, span] : last.skipped_after) {
      if (kind != Kind::rule_number) continue;
      remarks_.guess(span,
                     "this is skipped as the next rule's number, and not read as part of this one");
    }
  }

  /// Whether what follows the last mark of a rule is on its line, or indented on the next.
  static bool hangs_on(const Production& production, std::string_view gap) {
    const std::size_t line_end = gap.find_last_of("\r\n");
    if (line_end == std::string_view::npos) return true;
    return gap.find_first_not_of(" \t\r\n") == std::string_view::npos &&
           std::ranges::count(gap, '\n') <= 1 && gap.size() - line_end - 1 > production.name.indent;
  }

  /// `next` is null at the end of a rule without a terminator.
  void tell_gap(const Production& production, const Mark& mark, const Mark* next) {
    const bool is_empty_alternative =
        mark.is(Kind::defines, Kind::bar, Kind::open) &&
        (next == nullptr || next->is(Kind::bar, Kind::close, Kind::terminator));
    bool is_explained = false;
    for (const auto& [kind, span] : mark.skipped_after) {
      const text::Span gap{span.source, mark.span.end, span.begin};
      if (kind == Kind::side_note) {
        remarks_.guess(span, "this is skipped as a constraint or a side note");
      } else if (next == nullptr &&
                 (kind == Kind::rule_number || !hangs_on(production, gap.text()))) {
        continue;
      } else if (kind == Kind::rule_number) {
        remarks_.guess(span, kSkippedNumber);
      } else if (kind == Kind::furniture) {
        remarks_.guess(span, "this line inside a rule is skipped as a ruler or a page's header");
      } else if (is_empty_alternative) {
        is_explained = true;
        if (says_empty(span.text())) continue;
        remarks_.guess(span, "this is skipped as a comment, which leaves its alternative empty");
      } else if (could_be_terminals(span.text())) {
        remarks_.guess(span, "this is skipped as a comment; as terminals, its signs need quotes");
      }
    }
    if (is_empty_alternative && !is_explained && next != nullptr && next->is(Kind::bar) &&
        (mark.is(Kind::defines) ? next->starts_line : next->is_tight && mark.is(Kind::bar))) {
      remarks_.guess(next->span, "an empty alternative is read before this bar");
    }
  }

  bool could_be_terminals(std::string_view comment) const {
    const bool takes_line = !comment.starts_with("/*") && !comment.starts_with("(*");
    if (dialect_.has_bare_terminals) return true;
    if (!dialect_.is(Notation::bnf) || !takes_line) return false;
    const std::size_t start = comment.find_first_not_of("/#- ");
    return comment.find(" | ") != std::string_view::npos ||
           (start != std::string_view::npos && defined_.contains(comment.substr(start)));
  }

  const Dialect& dialect_;
  Remarks& remarks_;
  std::set<std::string_view> defined_;  // the rules' names, as printed
};

}  // namespace

void tell_omissions(const Layout& layout, const Dialect& dialect, Remarks& remarks) {
  OmissionTeller teller(layout, dialect, remarks);
  for (const Production& production : layout.productions) teller.tell(production);
  for (const text::Span aside : layout.asides) {
    const bool is_token_heading = introduces_tokens(aside.text());
    if (layout.doubtful_asides.contains(aside.begin) &&
        !(is_token_heading && dialect.is(Notation::w3c))) {
      remarks.guess(aside,
                    "this is skipped as a heading or a note, and not read as part of the rule");
    } else if (!is_token_heading) {
      remarks.assume(aside, "this is skipped as a heading or a note");
    }
  }
}

}  // namespace readback::notation

#include "notation/omissions.hpp"

#include <set>
#include <string_view>

#include "notation/conventions.hpp"
#include "notation/right_part.hpp"
#include "support/sorted.hpp"

namespace readback::notation {
namespace {

constexpr const char* kSkippedNumber = "this number or sign inside a rule is skipped as a margin";

class OmissionTeller {
 public:
  OmissionTeller(const Dialect& dialect, Remarks& remarks) : dialect_(dialect), remarks_(remarks) {}

  void tell(const Production& production) {
    for (const text::Span number : production.line_numbers) remarks_.guess(number, kSkippedNumber);
    const std::vector<Mark>& body = production.body;
    if (production.is_prose || body.empty()) return;
    const Mark* const terminator = production.terminator ? &*production.terminator : nullptr;
    tell_gap(production.sign, body.data());
    for (std::size_t i = 0; i < body.size(); ++i) {
      tell_gap(body[i], i + 1 < body.size() ? &body[i + 1] : terminator);
    }
  }

 private:
  using Kind = Mark::Kind;

  /// `next` is null at the end of a rule without a terminator.
  void tell_gap(const Mark& mark, const Mark* next) {
    const bool is_empty_alternative =
        mark.is(Kind::defines, Kind::bar, Kind::open) &&
        (next == nullptr || next->is(Kind::bar, Kind::close, Kind::terminator));
    bool is_explained = false;
    for (const auto& [kind, span] : mark.skipped_after) {
      const text::Span gap{span.source, mark.span.end, span.begin};
      if (kind == Kind::side_note) {
        remarks_.guess(span, "this is skipped as a constraint or a side note");
      } else if (next == nullptr && contains(gap.text(), '\n')) {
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
    return dialect_.has_bare_terminals || (dialect_.is(Notation::bnf) && takes_line &&
                                           comment.find(" | ") != std::string_view::npos);
  }

  const Dialect& dialect_;
  Remarks& remarks_;
};

}  // namespace

void tell_omissions(const Layout& layout, const Dialect& dialect, Remarks& remarks) {
  std::set<std::uint32_t> doubtful;  // where these asides begin
  for (const Production& production : layout.productions) {
    OmissionTeller(dialect, remarks).tell(production);
    if (production.doubtful_aside) doubtful.insert(production.doubtful_aside->begin);
  }
  for (const text::Span aside : layout.asides) {
    const bool is_token_heading = introduces_tokens(aside.text());
    if (doubtful.contains(aside.begin) && !(is_token_heading && dialect.is(Notation::w3c))) {
      remarks.guess(aside,
                    "this is skipped as a heading or a note, and not read as part of the rule");
    } else if (!is_token_heading) {
      remarks.assume(aside, "this is skipped as a heading or a note");
    }
  }
}

}  // namespace readback::notation

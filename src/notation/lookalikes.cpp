#include "notation/lookalikes.hpp"

#include <algorithm>
#include <cctype>
#include <string_view>

#include "notation/characters.hpp"
#include "notation/quotes.hpp"

namespace readback::notation {
namespace {

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

/// As `a-z_` and `a-zA-Z` do, and `a-list` does not.
bool starts_with_range(std::string_view text) {
  return text.size() > 2 && text[1] == '-' && text[0] < text[2] &&
         is_alphabet(static_cast<unsigned char>(text[0]), static_cast<unsigned char>(text[2])) &&
         (text.size() == 3 || std::isalpha(static_cast<unsigned char>(text[3])) == 0 ||
          text.substr(4).starts_with('-'));
}

/// The character of a terminal that has just one byte, or 0.
unsigned char character_of(const Mark& mark) {
  const std::string_view text =
      mark.is(Mark::Kind::literal) ? quotation(mark.text()).content : mark.text();
  return mark.is_symbol() && text.size() == 1 ? static_cast<unsigned char>(text[0]) : 0;
}

class LookalikeTeller {
 public:
  explicit LookalikeTeller(ReportContext& context) : context_(context) {}

  /// Looks at the marks with which `rest` starts.
  void tell(Marks rest) {
    const Mark& mark = rest.front();
    if (mark.is(Kind::characters)) tell_doubts_about_class(mark, context_.names, context_.remarks);
    if (mark.is(Kind::open)) tell_of_brackets(rest);
    if (rest.size() > 1 && rest[1].is_tight) tell_of_pair(mark, rest[1]);
    if (rest.size() > 4) tell_of_step(rest.first(5));
  }

 private:
  using Kind = Mark::Kind;

  void tell_of_brackets(Marks rest) {
    const auto close = std::find_if(rest.begin() + 1, rest.end(), [](const Mark& mark) {
      return mark.is(Kind::open, Kind::close);
    });
    if (close == rest.end() || !close->is(Kind::close) || !rest[1].is_tight) return;
    const text::Span span = text::cover(rest.front().span, close->span);
    const std::string_view inside = span.text().substr(1, span.text().size() - 2);
    const bool is_range = context_.dialect.is(Notation::bnf) && starts_with_range(inside) &&
                          !context_.names.is_defined(rest[1].text());
    if (rest.front().text() == "[" && (is_range || (inside.size() > 1 && is_digits(inside)))) {
      guess(span, "this is read as an option, not as a class of characters");
    } else if (rest.front().text() == "{" && is_digits(inside.substr(0, inside.find(',')))) {
      guess(span, "this is read as a repetition of terminals, not as a count");
    }
  }

  void tell_of_pair(const Mark& first, const Mark& second) {
    if (first.is(Kind::literal) && second.is(Kind::literal) &&
        first.text().back() == second.text().front()) {
      guess(second.span, "this is read as a second literal; a doubled quote is no escape");
    } else if (first.is(Kind::postfix) && second.is(Kind::postfix) && second.text() == "?") {
      guess(second.span, "this is read as an option, not as the sign of a shortest match");
    }
  }

  /// As in `0 | 2 | … | 8`.
  void tell_of_step(Marks five) {
    if (!five[1].is(Kind::bar) || !five[3].is(Kind::bar) || !five[4].is(Kind::ellipsis)) return;
    const unsigned char first = character_of(five[0]);
    const unsigned char second = character_of(five[2]);
    if (first != 0 && second > first + 1 && is_alphabet(first, second)) {
      guess(five[4].span, "this is read as all characters between, and leaves none out");
    }
  }

  void guess(text::Span span, const char* message) { context_.remarks.guess(span, message); }

  ReportContext& context_;
};

}  // namespace

void tell_lookalikes(Marks body, ReportContext& context) {
  for (; !body.empty(); body = body.subspan(1)) LookalikeTeller(context).tell(body);
}

}  // namespace readback::notation

#include "notation/right_part.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <utility>

#include "notation/characters.hpp"
#include "notation/lookalikes.hpp"
#include "notation/peg.hpp"
#include "notation/quotes.hpp"
#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

class RightPartReader {
 public:
  RightPartReader(Marks marks, text::Span start, ReportContext& context)
      : marks_(marks), last_(start), context_(context), dialect_(context.dialect) {}

  regular::Expression run() && {
    Expression result = alternatives();
    if (marks_.empty()) return result;
    if (next_is(Kind::close)) fail(marks_.front().span, "this bracket closes nothing");
    fail_expecting("an item");
  }

 private:
  using Expression = regular::Expression;
  using Kind = Mark::Kind;
  using Term = grammar::Term;

  bool next_is(Kind kind, std::size_t ahead = 0) const {
    return ahead < marks_.size() && marks_[ahead].is(kind);
  }
  bool item_follows() const { return !marks_.empty() && marks_.front().starts_item(); }

  const Mark& take() {
    const Mark& mark = marks_.front();
    marks_ = marks_.subspan(1);
    last_ = mark.span;
    return mark;
  }

  bool skip(Kind kind) {
    if (!next_is(kind)) return false;
    take();
    return true;
  }

  text::Span behind() const { return {last_.source, last_.end, last_.end}; }
  text::Span ahead() const { return item_follows() ? marks_.front().span : behind(); }
  text::Span since(text::Span first) const { return text::cover(first, last_); }

  [[noreturn]] static void fail(text::Span span, std::string message) {
    text::fail(span, "syntax", std::move(message));
  }

  [[noreturn]] void fail_expecting(std::string_view what) const {
    if (marks_.empty()) fail(behind(), fmt::format("expected {}, found the end of the rule", what));
    fail(marks_.front().span, expectation(what, marks_.front()));
  }

  Expression alternatives() {
    const text::Span first = ahead();
    std::vector<Expression> parts;
    do {
      const bool is_range = range_length() > 0;
      follows_bar_ = !parts.empty();
      Expression part = items();
      if (is_range && part.kind == Expression::Kind::choice) {
        append(parts, part.parts);
      } else {
        parts.push_back(std::move(part));
      }
    } while (skip(Kind::bar));
    return regular::choice(std::move(parts), since(first));
  }

  Expression items() {
    if (dialect_.is(Notation::abnf, Notation::pgen) && !item_follows()) fail_expecting("an item");
    const text::Span first = ahead();
    alternative_ = marks_.data();
    std::vector<Expression> parts;
    while (item_follows() || (next_is(Kind::comma) && context_.has_commas)) {
      if (skip(Kind::comma)) continue;
      parts.push_back(item());
      if (context_.has_commas && item_follows()) {
        context_.remarks.guess(behind(), "a comma is taken to be missing here");
      } else if (!context_.has_commas && dialect_.is(Notation::iso) && skip(Kind::comma)) {
        context_.remarks.guess(last_, "this comma is ignored, as the other rules have none");
      }
    }
    return regular::sequence(std::move(parts), since(first));
  }

  /// `a - b - c` leaves out both. ISO's `{a}-` leaves out the empty string.
  Expression item() {
    const text::Span first = ahead();
    Expression result = counted();
    while (skip(Kind::minus)) {
      const bool has_operand = item_follows();
      if (!has_operand && !dialect_.is(Notation::iso)) fail_expecting("what to leave out");
      if (!has_operand && result.kind == Expression::Kind::repeat) {
        result.least = std::max(result.least, 1U);
        continue;
      }
      Expression removed = has_operand ? counted() : regular::sequence({}, behind());
      peg::check_nesting(regular::depth(result) / 4, first);
      result = regular::difference(std::move(result), std::move(removed), since(first));
    }
    return result;
  }

  Expression counted() {
    if (!next_is(Kind::count)) return with_postfixes();
    const Mark& count = take();
    const std::size_t star = count.text().find('*');
    const std::uint32_t least = number(count.text().substr(0, star), 0, count.span);
    const std::uint32_t most =
        star == std::string_view::npos || dialect_.is(Notation::iso)
            ? least
            : number(count.text().substr(star + 1), regular::kUnbounded, count.span);
    if (least > most) fail(count.span, "the least count is above the greatest");
    if (!item_follows() || next_is(Kind::count)) fail_expecting("something to repeat");
    if (most == 0 && skip(Kind::prose)) return regular::sequence({}, since(count.span));
    Expression body = with_postfixes();
    if (most == 0) return regular::sequence({}, since(count.span));
    return regular::repeat(std::move(body), least, most, since(count.span));
  }

  static std::uint32_t number(std::string_view digits, std::uint32_t if_none, text::Span span) {
    if (digits.empty()) return if_none;
    std::uint32_t value = kNone;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    text::blame(span, [&] { enforce_limit(value, limits::kExpressionNodes, "repetitions"); });
    return value;
  }

  Expression with_postfixes() {
    const text::Span first = ahead();
    Expression result = range_length() > 0 ? range() : primary();
    while (next_is(Kind::postfix) || (next_is(Kind::ellipsis) && dialect_.is(Notation::bnf))) {
      const Mark& suffix = take();
      const bool is_ellipsis = suffix.is(Kind::ellipsis);
      if (is_ellipsis) {
        context_.remarks.guess(suffix.span, "an ellipsis after an item is read as one or more");
      }
      result = peg::with_postfix(std::move(result), since(first),
                                 is_ellipsis ? '+' : suffix.text().front());
    }
    return result;
  }

  std::optional<regular::Letter> character_at(std::size_t at) const {
    if (at >= marks_.size()) return {};
    const Mark& mark = marks_[at];
    if (mark.is(Kind::characters) && mark.text().starts_with('#')) {
      const regular::RangeSet one = class_of(mark);
      return one.empty() ? std::nullopt : std::optional(one.least());
    }
    const bool is_bare = mark.is(Kind::terminal) || (mark.is(Kind::name) && is_bare_word(mark));
    if (!is_bare && !mark.is(Kind::literal)) return {};
    const std::u32string characters =
        text::from_utf8(is_bare ? mark.text() : quotation(mark.text()).content);
    if (characters.size() != 1) return {};
    return characters.front();
  }

  /// How many marks make a range here: `"a" … "z"`, `"a" | … | "z"` or `"a" - "z"`.
  std::size_t range_length() const {
    std::size_t last = next_is(Kind::bar, 1) ? 2 : 1;
    if (next_is(Kind::ellipsis, last)) {
      last += next_is(Kind::bar, last + 1) ? 2U : 1U;
    } else if (next_is(Kind::minus, 1) && character_at(0) < character_at(2)) {
      last = 2;
    } else {
      return 0;
    }
    return character_at(0) && character_at(last) ? last + 1 : 0;
  }

  /// A short range is spelled out, so that its characters are the same tokens as elsewhere.
  Expression range() {
    constexpr regular::Letter kLongestList = 128;
    const std::size_t length = range_length();
    const regular::Letter low = character_at(0).value_or(0);
    const regular::Letter high = character_at(length - 1).value_or(0);
    const text::Span span = span_of(marks_.first(length));
    regular::RangeSet characters = range_of(low, high, span);
    if (next_is(Kind::minus, 1)) {
      context_.remarks.guess(span, "a dash between two characters is read as a range");
    } else {
      const char* const message = "an ellipsis is read as the characters between, by code point";
      if (is_alphabet(low, high)) {
        context_.remarks.assume(span, message);
      } else {
        context_.remarks.guess(span, message);
      }
    }
    for (std::size_t i = 0; i < length; ++i) take();
    if (high - low >= kLongestList || low < ' ') {
      return mention(
          class_term(fmt::format("[#x{:X}-#x{:X}]", low, high), std::move(characters), span));
    }
    std::vector<Expression> parts;
    for (regular::Letter c = low; c <= high; ++c) {
      parts.push_back(mention({Term::Kind::literal, text::to_utf8(c), span, {}}));
    }
    return regular::choice(std::move(parts), span);
  }

  Expression primary() {
    const Mark& mark = take();
    switch (mark.kind) {
      case Kind::open: return bracketed(mark);
      case Kind::literal: return literal(mark);
      case Kind::terminal:
        return mention({Term::Kind::literal, std::string(mark.text()), mark.span, {}});
      case Kind::characters:
        return mention(class_term(std::string(mark.text()), class_of(mark), mark.span));
      case Kind::values: return values(mark);
      case Kind::prose: return prose(mark);
      case Kind::empty: return empty_sign(mark);
      default: return name(mark);
    }
  }

  /// Whether the mark just taken is a whole alternative, and not all that a bracket holds.
  bool stands_alone(const Mark& mark) const {
    return &mark == alternative_ &&
           (marks_.empty() || next_is(Kind::bar) || (next_is(Kind::close) && follows_bar_));
  }

  /// Among other items, a lambda is that of the lambda calculus.
  Expression empty_sign(const Mark& mark) {
    const bool is_lambda = mark.text() == "λ" || mark.text() == "Λ";
    if (is_lambda && !stands_alone(mark)) {
      context_.remarks.guess(mark.span, "among other items, this is read as a terminal");
      return mention({Term::Kind::literal, std::string(mark.text()), mark.span, {}});
    }
    if (is_lambda || !stands_alone(mark)) {
      context_.remarks.guess(mark.span, "this is read as the empty string, not as a terminal");
    }
    return regular::sequence({}, mark.span);
  }

  /// The empty string or else a name; grammar::settle_empty_words() has the last word.
  Expression empty_word(std::string_view word, text::Span span, bool is_name = false) {
    context_.document.empty_words.push_back({context_.names.spell(word), span});
    return is_name ? named(word, span) : regular::sequence({}, span);
  }

  Expression bracketed(const Mark& open) {
    peg::check_nesting(++depth_, open.span);
    Expression inside = alternatives();
    --depth_;
    if (marks_.empty()) fail(open.span, "this bracket is never closed");
    const char bracket = open.bracket();
    if (!next_is(Kind::close) || marks_.front().bracket() != bracket) {
      fail_expecting(bracket == '(' ? "\")\"" : (bracket == '[' ? "\"]\"" : "\"}\""));
    }
    take();
    const text::Span span = since(open.span);
    if (bracket == '(') return inside;
    if (bracket == '{') return braced(std::move(inside), span);
    return regular::option(std::move(inside), span);
  }

  /// Braces repeat, unless the report leaves that to what follows them.
  Expression braced(Expression inside, text::Span span) {
    const std::string_view postfix = next_is(Kind::postfix) ? marks_.front().text() : "";
    if (postfix == "*") return inside;
    if (context_.braces_group || (!postfix.empty() && context_.postfix_makes_group)) {
      context_.remarks.guess(span, "these braces are read as a group, and do not repeat");
      return inside;
    }
    if (!postfix.empty()) {
      context_.remarks.guess(take().span, "this is skipped, as the braces allow none already");
    }
    return regular::repeat(std::move(inside), 0, regular::kUnbounded, span);
  }

  Expression literal(const Mark& mark) {
    const std::size_t prefix = mark.text().starts_with('%') ? 2 : 0;
    std::string_view content = quotation(mark.text().substr(prefix)).content;
    if (content.empty()) return regular::sequence({}, mark.span);
    if (starts_with_quote(content) && contains(mark.text(), '\\') && !contains(content, '\\')) {
      context_.remarks.guess(mark.span, "this backslash is read as an escape, and left out");
    } else if (mark.text().starts_with(content) && starts_with_quote(content)) {
      context_.remarks.assume(mark.span, "this is read as one quote in quotes");
    }
    if (!dialect_.is(Notation::abnf, Notation::w3c)) {
      if (const auto core = trimmed(content, " "); !core.empty() && core != content) {
        context_.remarks.guess(mark.span, "the blanks inside these quotes are left out");
        content = core;
      }
    }
    if (!dialect_.is(Notation::abnf) &&
        (looks_like_escapes(content) || (content == R"(\\)" && !dialect_.is(Notation::w3c)))) {
      context_.remarks.guess(mark.span, kNoEscape);
    }
    Term term{Term::Kind::literal, std::string(content), mark.span, {}};
    term.ignores_case =
        dialect_.is(Notation::abnf) && !lower_case(mark.text()).starts_with("%s") &&
        std::ranges::any_of(lower_case(content), [](char c) { return c >= 'a' && c <= 'z'; });
    return mention(std::move(term));
  }

  Expression values(const Mark& mark) {
    std::vector<Expression> parts;
    for (Term& term : terms_of_values(mark)) {
      if (term.kind == Term::Kind::characters && term.characters.letters.empty()) {
        context_.remarks.guess(mark.span, "surrogates are no characters, so this matches nothing");
      }
      parts.push_back(mention(std::move(term)));
    }
    return regular::sequence(std::move(parts), mark.span);
  }

  Expression prose(const Mark& mark) {
    const std::string_view words = trimmed(mark.text(), "? ");
    if (!names_rule(words, context_)) {
      if (says_empty(words)) return empty_word(words, mark.span);
      context_.inline_prose.emplace(context_.names.spell(words), mark.span);
    }
    return named(words, mark.span);
  }

  bool is_bare_word(const Mark& mark) const {
    return mark.is(Kind::name) && dialect_.is(Notation::bnf) &&
           (context_.has_angle_names || !context_.names.is_defined(mark.text()));
  }

  Expression name(const Mark& mark) {
    const std::string_view word = mark.text();
    const Names& names = context_.names;
    if (mark.is(Kind::name) && context_.has_angle_names) {
      // ALGOL has both <label> and label.
      const bool is_taken = names.is_known(word);
      context_.remarks.assume(mark.span, "a word without angle brackets is read as a keyword");
      Term term{
          is_taken ? Term::Kind::literal : Term::Kind::name, std::string(word), mark.span, {}};
      term.keyword_if_undefined = !is_taken;
      if (!is_taken && says_empty(word) && !is_capitals(word) && stands_alone(mark)) {
        context_.document.empty_words.push_back({term.text, mark.span});
      }
      return mention(std::move(term));
    }
    if (names.is_defined(word)) return named(word, mark.span);
    if (dialect_.is(Notation::bnf, Notation::wirth, Notation::iso) && says_empty(word) &&
        !is_capitals(word)) {
      return empty_word(word, mark.span, mark.is(Kind::name) && !stands_alone(mark));
    }
    const std::size_t dash = word.find('-');
    if (dialect_.is(Notation::iso) && context_.has_commas && dash != std::string_view::npos &&
        names.is_defined(word.substr(0, dash)) && names.is_defined(word.substr(dash + 1))) {
      context_.remarks.guess(mark.span, "no rule has this name, so it is read as a difference");
      Expression kept = named(word.substr(0, dash), mark.span);
      return regular::difference(std::move(kept), named(word.substr(dash + 1), mark.span),
                                 mark.span);
    }
    return named(word, mark.span);
  }

  Expression named(std::string_view printed, text::Span span) {
    return mention({Term::Kind::name, context_.names.spell(printed), span, {}});
  }

  Expression mention(Term term) { return context_.document.mention(std::move(term)); }

  Marks marks_;                        // those still to be read
  text::Span last_;                    // of the last that was
  const Mark* alternative_ = nullptr;  // the first mark of the latest one
  bool follows_bar_ = false;           // the latest alternative does
  ReportContext& context_;
  const Dialect& dialect_;
  std::size_t depth_ = 0;
};

}  // namespace

regular::Expression read_right_part(Marks marks, text::Span start, ReportContext& context) {
  tell_lookalikes(marks, context);
  return RightPartReader(marks, start, context).run();
}

bool names_rule(std::string_view prose, const ReportContext& context) {
  return context.names.is_defined(prose) ||
         (context.dialect.is(Notation::abnf) && is_core_rule(trimmed(prose, "<>")));
}

}  // namespace readback::notation

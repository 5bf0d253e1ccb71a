#include "notation/characters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <set>
#include <utility>

#include "notation/names.hpp"
#include "notation/quotes.hpp"
#include "readback/runtime/place.hpp"
#include "regular/unicode.hpp"
#include "support/sorted.hpp"
#include "text/report.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

/// Takes the digits off the front of `rest`.
regular::Letter take_number(std::string_view& rest, int base, text::Span span) {
  regular::Letter value = kNone;
  const char* const end = std::from_chars(rest.data(), rest.data() + rest.size(), value, base).ptr;
  if (value > regular::kLastCodePoint) text::fail(span, "syntax", "this is not a character");
  rest.remove_prefix(static_cast<std::size_t>(end - rest.data()));
  return value;
}

std::string_view leading_digits(std::string_view text) {
  return text.substr(0, text.find_first_not_of("0123456789abcdefABCDEF"));
}

/// How many bytes come before the digits, if `rest` starts with a code point. `#00E9` and `#XE9`
/// are slips for `#xE9`.
std::size_t prefix_length(std::string_view rest) {
  if (rest.starts_with("#x") || rest.starts_with("#X")) {
    return leading_digits(rest.substr(2)).size() >= (rest[1] == 'x' ? 1U : 2U) ? 2 : 0;
  }
  if (!rest.starts_with('#')) return 0;
  const std::string_view digits = leading_digits(rest.substr(1));
  const bool is_word = digits.find_first_not_of("abcdef") == std::string_view::npos;
  const bool has_length = digits.size() == 4 || digits.size() == 5 ||
                          (digits.size() == 6 && (digits[0] == '0' || digits.starts_with("10")));
  return has_length && !is_word ? 1 : 0;
}

regular::Letter take_member(std::string_view& rest, text::Span span) {
  if (const std::size_t prefix = prefix_length(rest)) {
    rest.remove_prefix(prefix);
    return take_number(rest, 16, span);
  }
  const auto [character, length] = runtime::detail::decode(rest);
  rest.remove_prefix(length);
  return character;
}

bool take_sign(std::string_view& rest, char sign) {
  if (!rest.starts_with(sign)) return false;
  rest.remove_prefix(1);
  return true;
}

/// A character or a range, as a class lists it.
struct Member {
  regular::Letter low;
  regular::Letter high;
  std::string_view text;

  bool is_plain() const { return text.size() == 1; }
};

bool is_negated(const Mark& mark) {
  return mark.text().starts_with("[^") && mark.text().size() > 3;
}

std::vector<Member> members_of(const Mark& mark) {
  std::string_view rest = mark.text();
  if (take_sign(rest, '[')) rest.remove_suffix(1);
  if (is_negated(mark)) rest.remove_prefix(1);
  std::vector<Member> members;
  while (!rest.empty()) {
    const std::string_view from = rest;
    const regular::Letter low = take_member(rest, mark.span);
    const bool is_range = rest.size() > 1 && take_sign(rest, '-');
    const regular::Letter high = is_range ? take_member(rest, mark.span) : low;
    members.push_back({low, high, from.substr(0, from.size() - rest.size())});
  }
  return members;
}

/// As in `[a-z, A-Z]` or `[#x9 | #x20]`.
bool has_separators(const std::vector<Member>& members) {
  bool after_item = false;
  bool after_separator = false;
  for (const Member& member : members) {
    if (!member.is_plain() && after_separator) return true;
    after_separator = after_item && member.text.find_first_not_of(" ,|") == std::string_view::npos;
    after_item = after_separator || !member.is_plain();
  }
  return false;
}

/// As in `[a|b|c]`, `[a,b]` or `[A…Z]`.
bool alternates_with_separator(const std::vector<Member>& members) {
  if (members.size() < 3 || members.size() % 2 == 0) return false;
  for (std::size_t i = 0; i < members.size(); ++i) {
    const std::string_view text = members[i].text;
    const bool fits = i % 2 == 0
                          ? text == "_" || std::isalnum(static_cast<unsigned char>(text[0])) != 0
                          : text == "|" || text == "," || text == "…";
    if (!fits) return false;
  }
  return true;
}

/// As `[U+00E9]`, `[0x41]`, `[%x41]`, `[&#xE9;]` and `[#x41-x5A]` have.
bool has_foreign_number(std::string_view text) {
  for (std::size_t at = 1; at < text.size(); ++at) {
    const std::string_view digits = leading_digits(text.substr(at + 1));
    if (text[at] == 'x' && text[at - 1] != '#' && digits.size() > 1 &&
        digits.find_first_not_of("abcdef") != std::string_view::npos) {
      return true;
    }
  }
  return text.find("U+") != std::string_view::npos || text.find("&#x") != std::string_view::npos;
}

/// As `[see:notes]` is.
bool is_like_note(std::string_view inside) {
  const auto is_letter = [](unsigned char c) { return std::isalpha(c) != 0; };
  const std::size_t colon = inside.find(':');
  return colon != std::string_view::npos && colon > 1 &&
         std::ranges::all_of(inside.substr(0, colon), is_letter) &&
         std::ranges::any_of(inside.substr(colon), is_letter);
}

/// As `[U+00E9]` and `[&#233;]` do, or a word that is taken for a class.
bool repeats_character(const std::vector<Member>& members) {
  std::set<regular::Letter> seen;
  return std::ranges::any_of(members, [&](const Member& member) {
    return member.is_plain() && !seen.insert(member.low).second;
  });
}

/// Null if the class leaves no doubt.
const char* doubt_about(const Mark& mark, const Names& names) {
  const std::string_view text = mark.text();
  if (!text.starts_with('[')) return nullptr;
  for (std::size_t at = 0; (at = text.find('#', at + 1)) != std::string_view::npos;) {
    const std::string_view rest = text.substr(at);
    if (prefix_length(rest) > 0) {
      if (rest[1] != 'x') return "a number after # in this class is read as if it had #x";
    } else if (rest[1] == 'x' || leading_digits(rest.substr(1)).size() > 1 ||
               (std::isdigit(static_cast<unsigned char>(rest[1])) != 0 && rest[2] != '-')) {
      return "the # in this class is read as itself; a code point is written as #xE9";
    }
  }
  if (holds_escape(text)) return kNoEscape;
  const std::vector<Member> members = members_of(mark);
  const std::string_view inside = text.substr(1, text.size() - 2);
  const std::string_view first_word = inside.substr(0, inside.find(' '));
  const bool starts_with_rule =
      first_word.size() + 1 < inside.size() && names.is_defined(first_word);
  if (inside.size() > 1 && (names.is_defined(inside) || starts_with_rule ||
                            (inside[0] == ' ' && inside.back() == ' '))) {
    return "this is read as a class of characters, not as an option";
  }
  if (has_separators(members)) return "the blanks, commas and bars in this class are members of it";
  if (text::composed(inside) != inside) {
    return "a letter and its separate accent are read as two members of this class";
  }
  if (repeats_character(members) || alternates_with_separator(members) ||
      has_foreign_number(text) || is_like_note(inside)) {
    return "this is read as a class of single characters, each of which stands for itself";
  }
  const bool could_be_number =
      mark.starts_line && inside.find_first_not_of("0123456789") == std::string_view::npos;
  return could_be_number ? "this is read as a class of characters, not as a rule's number"
                         : nullptr;
}

}  // namespace

regular::RangeSet range_of(regular::Letter low, regular::Letter high, text::Span span) {
  if (low > high) text::fail(span, "syntax", "this range runs backwards");
  return regular::all_characters() & regular::RangeSet(low, high);
}

grammar::Term class_term(std::string name, regular::RangeSet characters, text::Span span) {
  return {grammar::Term::Kind::characters, std::move(name), span,
          regular::leaf(std::move(characters), span)};
}

regular::RangeSet class_of(const Mark& mark) {
  std::vector<regular::Range> ranges;
  for (const Member& member : members_of(mark)) {
    const regular::RangeSet characters = range_of(member.low, member.high, mark.span);
    append(ranges, characters.ranges());
  }
  const regular::RangeSet listed(std::move(ranges));
  return is_negated(mark) ? regular::all_characters() - listed : listed;
}

bool is_alphabet(regular::Letter low, regular::Letter high) {
  return (low >= '0' && high <= '9') || (low >= 'A' && high <= 'Z') || (low >= 'a' && high <= 'z');
}

void tell_doubts_about_class(const Mark& mark, const Names& names, Remarks& remarks) {
  if (const char* const doubt = doubt_about(mark, names)) remarks.guess(mark.span, doubt);
}

std::vector<grammar::Term> terms_of_values(const Mark& mark) {
  const char letter = lower_case(mark.text())[1];
  const int base = letter == 'x' ? 16 : (letter == 'd' ? 10 : 2);
  std::string_view rest = mark.text().substr(2);
  std::vector<regular::Letter> values{take_number(rest, base, mark.span)};
  const bool is_range = take_sign(rest, '-');
  if (is_range) values.push_back(take_number(rest, base, mark.span));
  while (!is_range && take_sign(rest, '.')) values.push_back(take_number(rest, base, mark.span));
  if (!rest.empty()) {
    text::fail(
        mark.span, "syntax",
        fmt::format("expected a number in base {}, a range of two, or a series with dots", base));
  }
  if (is_range) {
    return {class_term(fmt::format("%x{:02X}-{:02X}", values[0], values[1]),
                       range_of(values[0], values[1], mark.span), mark.span)};
  }
  if (std::ranges::all_of(values, [](auto value) { return value >= ' ' && value <= '~'; })) {
    std::string word;
    for (const regular::Letter value : values) word += static_cast<char>(value);
    return {{grammar::Term::Kind::literal, word, mark.span, {}}};
  }
  std::vector<grammar::Term> terms;
  terms.reserve(values.size());
  for (const regular::Letter value : values) {
    terms.push_back(
        class_term(fmt::format("%x{:02X}", value), range_of(value, value, mark.span), mark.span));
  }
  return terms;
}

}  // namespace readback::notation

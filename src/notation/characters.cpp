#include "notation/characters.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <utility>

#include "notation/names.hpp"
#include "readback/runtime/place.hpp"
#include "regular/unicode.hpp"
#include "text/report.hpp"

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

regular::Letter take_member(std::string_view& rest, text::Span span) {
  if (rest.starts_with("#x") && rest.find_first_of("0123456789abcdefABCDEF", 2) == 2) {
    rest.remove_prefix(2);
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
  std::string_view rest = mark.text();
  if (take_sign(rest, '[')) rest.remove_suffix(1);
  const bool is_negated = rest.size() > 1 && take_sign(rest, '^');
  std::vector<regular::Range> ranges;
  while (!rest.empty()) {
    const regular::Letter low = take_member(rest, mark.span);
    const bool is_range = rest.size() > 1 && take_sign(rest, '-');
    const regular::RangeSet members =
        range_of(low, is_range ? take_member(rest, mark.span) : low, mark.span);
    ranges.insert(ranges.end(), members.ranges().begin(), members.ranges().end());
  }
  const regular::RangeSet listed(std::move(ranges));
  return is_negated ? regular::all_characters() - listed : listed;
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

#include "notation/quotes.hpp"

#include <algorithm>
#include <array>

namespace readback::notation {
namespace {

struct QuoteSign {
  std::string_view sign;
  std::string_view partner;
  bool is_double;
};

constexpr std::array<QuoteSign, 15> kQuotes{{
    {"\"", "\"", true},
    {"“", "”", true},
    {"”", "”", true},
    {"„", "“", true},
    {"″", "″", true},
    {"«", "»", true},
    {"»", "«", true},
    {"``", "''", true},
    {"'", "'", false},
    {"‘", "’", false},
    {"’", "’", false},
    {"‚", "‘", false},
    {"′", "′", false},
    {"´", "´", false},
    {"`", "`", false},
}};

const QuoteSign* quote_at(std::string_view text) {
  const auto found = std::ranges::find_if(
      kQuotes, [&](const QuoteSign& quote) { return text.starts_with(quote.sign); });
  return found == kQuotes.end() ? nullptr : &*found;
}

bool can_follow_literal(std::string_view text) {
  return text.empty() ||
         std::string_view(" \t\r\n|)]}.,;*+?/").find(text.front()) != std::string_view::npos;
}

/// The length of the quote at the start of `text`, if it closes `opener`.
std::size_t closer_length(const QuoteSign& opener, std::string_view text) {
  if (text.starts_with(opener.partner)) return opener.partner.size();
  const QuoteSign* const other = quote_at(text);
  const bool closes = other != nullptr && other->is_double == opener.is_double &&
                      can_follow_literal(text.substr(other->sign.size()));
  return closes ? other->sign.size() : 0;
}

/// The length of the `\n`, `\r`, `\t`, `\xHH` or `\uHHHH` at the start of `text`, or 0.
std::size_t escape_length(std::string_view text) {
  if (text.starts_with("\\n") || text.starts_with("\\r") || text.starts_with("\\t")) return 2;
  if (!text.starts_with("\\x") && !text.starts_with("\\u")) return 0;
  const std::size_t length = text[1] == 'x' ? 4 : 6;
  const std::size_t end =
      std::min(text.find_first_not_of("0123456789abcdefABCDEF", 2), text.size());
  return end >= length ? length : 0;
}

}  // namespace

bool starts_with_quote(std::string_view text) { return quote_at(text) != nullptr; }

Quotation quotation(std::string_view text) {
  const QuoteSign* const opener = quote_at(text);
  if (opener == nullptr) return {};
  const std::size_t start = opener->sign.size();
  const std::string_view rest = text.substr(start);
  const std::string_view partner = opener->partner;
  for (const std::string_view escape : {std::string_view("\\"), partner}) {
    const std::size_t length = escape.size() + 2 * partner.size();
    if (rest.starts_with(escape) && rest.substr(escape.size()).starts_with(partner) &&
        rest.substr(escape.size() + partner.size()).starts_with(partner) &&
        can_follow_literal(rest.substr(length))) {
      return {start + length, partner};
    }
  }
  if (rest.starts_with(partner)) {
    const std::size_t third = closer_length(*opener, rest.substr(partner.size()));
    return {start + partner.size() + third, third == 0 ? "" : partner};
  }
  for (std::size_t at = 1; at < rest.size() && rest[at - 1] != '\n' && rest[at - 1] != '\r'; ++at) {
    if (const std::size_t closer = closer_length(*opener, rest.substr(at))) {
      return {start + at + closer, rest.substr(0, at)};
    }
  }
  return {};
}

bool looks_like_escapes(std::string_view content) {
  if (content.empty()) return false;
  while (const std::size_t length = escape_length(content)) content.remove_prefix(length);
  return content.empty();
}

bool holds_escape(std::string_view text) {
  for (std::size_t at = 0; (at = text.find('\\', at)) != std::string_view::npos;) {
    ++at;
    if (text.find_first_of("dfnprstuvwxDPSUW0.-^[\\", at) == at) return true;
  }
  return false;
}

}  // namespace readback::notation

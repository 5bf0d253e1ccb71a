// No notation gives these characters a meaning outside quotes and patterns. So one that stands
// outside shows that the text is a paste, and then those of its kind inside are not meant either.
#include "text/pasted.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cctype>
#include <string_view>
#include <utility>
#include <vector>

#include "readback/runtime/utf8.hpp"
#include "support/id.hpp"

namespace readback::text {
namespace {

struct Invisible {
  std::string_view bytes;
  std::string_view name;
  std::string_view replacement;
};

constexpr std::array<Invisible, 10> kInvisibles{{{"\u2002", "en space", " "},
                                                 {"\u2003", "em space", " "},
                                                 {"\u00A0", "no-break space", " "},
                                                 {"\u202F", "narrow no-break space", " "},
                                                 {"\u2007", "figure space", " "},
                                                 {"\u2009", "thin space", " "},
                                                 {"\u00AD", "soft hyphen", ""},
                                                 {"\u200B", "zero-width space", ""},
                                                 {"\u2060", "word joiner", ""},
                                                 {"\uFEFF", "byte order mark", ""}}};

struct Sighting {
  std::size_t at;
  std::size_t kind;
  bool is_quoted;
};

/// Quotes are paired line by line, without regard to the notation.
std::vector<Sighting> sightings(std::string_view text) {
  std::vector<Sighting> found;
  char quote = 0;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    if (c == '\n' || c == quote) {
      quote = 0;
    } else if (quote == 0 && (c == '"' || c == '\'' || c == '/')) {
      quote = c;
    }
    if (static_cast<unsigned char>(c) < 0x80) continue;
    for (const std::size_t kind : indices(kInvisibles)) {
      if (text.substr(at).starts_with(kInvisibles[kind].bytes))
        found.push_back({at, kind, quote != 0});
    }
  }
  return found;
}

bool splits_word(std::string_view text, const Sighting& sighting) {
  const Invisible& invisible = kInvisibles[sighting.kind];
  const auto is_letter = [&](std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
  };
  return invisible.replacement.empty() && is_letter(sighting.at - 1) &&
         is_letter(sighting.at + invisible.bytes.size());
}

/// The first en dash or the like that stands where a range has its hyphen, as in `[0–9]` or
/// `%x30–39`.
std::size_t dash_in_range(std::string_view text) {
  const auto is_bound = [&](std::size_t at) {
    return at < text.size() && std::isalnum(static_cast<unsigned char>(text[at])) != 0;
  };
  bool may_be_range = false;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const auto [c, length] = runtime::detail::decode(text.substr(at));
    if (c == '[' || c == '%') may_be_range = true;
    if (c == ']' || c == ' ' || c == '\n') may_be_range = false;
    const bool is_dash = (c >= 0x2010 && c <= 0x2015) || c == 0x2212;
    if (is_dash && may_be_range && is_bound(at - 1) && is_bound(at + length)) return at;
  }
  return std::string_view::npos;
}

}  // namespace

const Source& add_tidied(Sources& sources, std::string name, std::string text,
                         Diagnostics& warnings) {
  if (const std::size_t dash = dash_in_range(text); dash != std::string_view::npos) {
    const Source source(name, text);
    const auto at = static_cast<std::uint32_t>(dash);
    warnings.push_back(warning({&source, at, at + 1}, "encoding",
                               "this is a typographic dash, and makes no range; a range needs -"));
  }
  const std::vector<Sighting> found = sightings(text);
  if (found.empty()) return sources.emplace_back(std::move(name), std::move(text));
  std::array<bool, kInvisibles.size()> is_pasted{};
  for (const Sighting& each : found) {
    if (!each.is_quoted || splits_word(text, each)) is_pasted[each.kind] = true;
  }

  const Source original(name, text);
  std::array<bool, kInvisibles.size()> has_warned{};
  std::string tidy;
  std::vector<std::uint32_t> gaps;
  std::size_t copied = 0;
  for (const auto& [at, kind, is_quoted] : found) {
    const auto [bytes, title, replacement] = kInvisibles[kind];
    if (is_quoted && !std::exchange(has_warned[kind], true)) {
      const auto begin = static_cast<std::uint32_t>(at);
      const char* const change = replacement.empty() ? "is left out" : "is read as a blank";
      warnings.push_back(warning(
          {&original, begin, begin + size32(bytes)}, "invisible",
          fmt::format("this {} {}; if you mean it, write its number, U+{:04X}, in a pattern", title,
                      is_pasted[kind] ? change : "must be in the input too",
                      std::uint32_t{runtime::detail::decode(bytes).code_point})));
    }
    if (!is_pasted[kind]) continue;
    tidy.append(text, copied, at - copied).append(replacement);
    gaps.insert(gaps.end(), bytes.size() - replacement.size(), size32(tidy));
    copied = at + bytes.size();
  }
  tidy.append(text, copied);
  return sources.emplace_back(std::move(name), std::move(tidy), std::move(text), std::move(gaps));
}

}  // namespace readback::text

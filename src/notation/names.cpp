#include "notation/names.hpp"

#include <unicode/uchar.h>

#include <algorithm>
#include <array>
#include <cctype>

#include "support/sorted.hpp"
#include "text/words.hpp"

namespace readback::notation {
namespace {

bool is_name_part(char32_t c) {
  return c == '_' || (c >= '0' && c <= '9') || u_isalpha(static_cast<UChar32>(c)) != 0 ||
         text::is_accent(c);
}

std::string spellable(std::string_view printed) {
  std::string name;
  std::u32string gap;
  for (const char32_t c : text::from_utf8(text::composed(printed))) {
    if (!is_name_part(c)) {
      gap += c;
      continue;
    }
    if (!name.empty() && !gap.empty()) name += gap == U"-" ? '-' : '_';
    gap.clear();
    name += text::to_utf8(c);
  }
  if (name.empty()) return "prose";
  if (gap.find_first_not_of(U"'′’") == std::u32string::npos) {
    for (std::size_t i = 0; i < gap.size(); ++i) name += "_prime";
  }
  return std::isdigit(static_cast<unsigned char>(name.front())) != 0 ? "_" + name : name;
}

}  // namespace

std::string lower_case(std::string_view word) {
  std::string lower(word);
  for (char& c : lower) c = static_cast<char>(std::tolower(static_cast<unsigned char>(c)));
  return lower;
}

bool is_capitals(std::string_view word) {
  return word.size() > 1 && lower_case(word) != word &&
         std::ranges::none_of(word, [](unsigned char c) { return std::islower(c) != 0; });
}

std::string_view trimmed(std::string_view text, std::string_view margin) {
  const std::size_t first = text.find_first_not_of(margin);
  if (first == std::string_view::npos) return {};
  return text.substr(first, text.find_last_not_of(margin) + 1 - first);
}

bool says_empty(std::string_view words) {
  static constexpr std::array<std::string_view, 7> kWords{
      "empty", "⟨empty⟩", "epsilon", "nothing", "ε", "empty string", "the empty string"};
  return contains(kWords, lower_case(trimmed(words, " \t<>()/*?#;-")));
}

bool names_a_token(std::string_view word) {
  static constexpr std::array<std::string_view, 15> kWords{
      "id",  "num", "char",    "integer", "real",   "float", "text",   "word",
      "eof", "eol", "newline", "indent",  "dedent", "nl",    "comment"};
  static constexpr std::array<std::string_view, 14> kEndings{
      "ident",    "identifier", "_id",   "number", "numeral",   "string", "literal",
      "constant", "_lit",       "digit", "letter", "character", "_char",  "token"};
  const std::string lower = lower_case(word);
  return contains(kWords, lower) || (lower.ends_with("name") && lower != "rename") ||
         std::ranges::any_of(kEndings, [&](auto ending) { return lower.ends_with(ending); });
}

const std::string& Names::spell(std::string_view printed) {
  const auto [entry, is_new] = spellings_.try_emplace(key(printed));
  std::string& name = entry->second;
  if (is_new) {
    name = spellable(printed);
    while (++takers_[name] > 1) name += "_" + std::to_string(takers_[name]);
  }
  return name;
}

bool Names::is_defined(std::string_view printed) const {
  const auto found = spellings_.find(key(printed));
  return found != spellings_.end() && defined_.contains(found->second);
}

std::string Names::key(std::string_view printed) const {
  constexpr std::u32string_view kIgnored = U" \t\r\n\u00A0<>⟨⟩\u2329\u232A\u3008\u3009";
  std::string key;
  for (const char32_t c : text::from_utf8(text::composed(printed))) {
    if (!contains(kIgnored, c)) key += text::to_utf8(c);
  }
  return ignore_case_ ? lower_case(key) : key;
}

}  // namespace readback::notation

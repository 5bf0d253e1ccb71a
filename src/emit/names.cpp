#include "emit/names.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cctype>
#include <map>
#include <unordered_set>

#include "emit/embedded.hpp"
#include "text/words.hpp"

namespace readback::emit {
namespace {

/// The names in one paragraph of reserved_names.txt, whose heading is paragraph 0.
std::unordered_set<std::string_view> reserved_in(int paragraph) {
  std::string_view list = reserved_names();
  for (; paragraph > 0; --paragraph) list.remove_prefix(list.find("\n\n") + 2);
  std::unordered_set<std::string_view> names;
  while (!list.empty() && list.front() != '\n') {
    const std::size_t length = list.find_first_of(" \n");
    names.insert(list.substr(0, length));
    list.remove_prefix(length + 1);
  }
  return names;
}

bool is_lower(char32_t c) { return c >= 'a' && c <= 'z'; }
bool is_upper(char32_t c) { return c >= 'A' && c <= 'Z'; }
bool is_digit(char32_t c) { return c >= '0' && c <= '9'; }

std::string name_of_sign(char32_t c) {
  static const std::map<char32_t, const char*> names{
      {'\t', "tab"},         {'\n', "newline"},  {'\r', "return"},     {' ', "space"},
      {'!', "bang"},         {'"', "quote"},     {'#', "hash"},        {'$', "dollar"},
      {'%', "percent"},      {'&', "ampersand"}, {'\'', "apostrophe"}, {'(', "paren"},
      {')', "closeParen"},   {'*', "star"},      {'+', "plus"},        {',', "comma"},
      {'-', "minus"},        {'.', "dot"},       {'/', "slash"},       {':', "colon"},
      {';', "semicolon"},    {'<', "less"},      {'=', "equals"},      {'>', "greater"},
      {'?', "question"},     {'@', "at"},        {'[', "bracket"},     {'\\', "backslash"},
      {']', "closeBracket"}, {'^', "caret"},     {'_', "underscore"},  {'`', "backquote"},
      {'{', "brace"},        {'|', "bar"},       {'}', "closeBrace"},  {'~', "tilde"}};
  const auto found = names.find(c);
  return found != names.end() ? found->second : fmt::format("u{:04x}", std::uint32_t{c});
}

bool starts_word(std::u32string_view name, std::size_t at) {
  if (at == 0 || !is_upper(name[at])) return false;
  if (is_lower(name[at - 1])) return true;
  return at + 1 < name.size() && is_lower(name[at + 1]);
}

/// An identifier cannot start with a digit.
std::string with_a_letter_first(const std::string& name, const char* letter) {
  return is_digit(static_cast<unsigned char>(name.front())) ? letter + name : name;
}

}  // namespace

std::string to_identifier(std::string_view stem) {
  std::string out;
  for (const char c : stem) {
    if (std::isalnum(static_cast<unsigned char>(c)) != 0) {
      out += c;
    } else if (!out.empty() && out.back() != '_') {
      out += '_';
    }
  }
  if (out.empty()) return "grammar";
  return std::isdigit(static_cast<unsigned char>(out.front())) != 0 ? "grammar_" + out : out;
}

std::string to_namespace(std::string_view identifier) {
  static const auto global = reserved_in(2);
  const bool is_taken = is_keyword_or_macro(identifier) || global.contains(identifier);
  return std::string(identifier).append(is_taken ? "_" : "");
}

bool is_keyword_or_macro(std::string_view identifier) {
  static const auto names = reserved_in(1);
  return names.contains(identifier);
}

bool is_windows_macro(std::string_view identifier) {
  static const auto names = reserved_in(3);
  return names.contains(identifier);
}

Words words_of_name(std::string_view name) {
  const std::u32string characters = text::from_utf8(name);
  Words words(1);
  for (std::size_t at = 0; at < characters.size(); ++at) {
    const char32_t c = characters[at];
    const bool is_plain = is_lower(c) || is_upper(c) || is_digit(c);
    if (!is_plain || starts_word(characters, at)) words.emplace_back();
    if (is_plain) words.back() += static_cast<char>(std::tolower(static_cast<int>(c)));
    if (c > '~') words.insert(words.end() - 1, name_of_sign(c));
  }
  std::erase(words, "");
  return words.empty() ? Words{"symbol"} : words;
}

Words words_of_literal(std::string_view text) {
  std::string spelled;
  for (const char32_t c : text::from_utf8(text)) {
    const bool joins_words = !spelled.empty() && (c == '_' || c == ' ');
    spelled += is_lower(c) || is_upper(c) || is_digit(c) || joins_words
                   ? std::string(1, static_cast<char>(c))
                   : fmt::format(" {} ", name_of_sign(c));
  }
  return spelled.empty() ? Words{"empty"} : words_of_name(spelled);
}

Words plural(Words words) {
  std::string& last = words.back();
  const bool ends_in_consonant_y =
      last.size() > 1 && last.back() == 'y' && last.find_last_of("aeiou") != last.size() - 2;
  if (last.back() == 's' && !last.ends_with("ss")) {
    words.emplace_back("list");
  } else if (last.back() == 's' || last.back() == 'x' || last.ends_with("ch") ||
             last.ends_with("sh")) {
    last += "es";
  } else if (ends_in_consonant_y) {
    last.replace(last.size() - 1, 1, "ies");
  } else {
    last += 's';
  }
  return words;
}

std::string camel_case(const Words& words) {
  std::string name;
  for (const std::string& word : words) {
    name.append(1, static_cast<char>(std::toupper(word.front()))).append(word, 1);
  }
  return with_a_letter_first(name, "N");
}

std::string snake_case(const Words& words) {
  return with_a_letter_first(fmt::format("{}", fmt::join(words, "_")), "n");
}

}  // namespace readback::emit

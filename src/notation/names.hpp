// From the words of a report to names that a binding can spell.
#pragma once

#include <map>
#include <set>
#include <string>
#include <string_view>

namespace readback::notation {

std::string lower_case(std::string_view word);

/// Two or more characters, and no small letter: a single capital is as likely a textbook's rule.
bool is_capitals(std::string_view word);

/// `text` without the characters of `margin` at its ends.
std::string_view trimmed(std::string_view text, std::string_view margin);

/// Whether `words` stand for the empty string, as `<empty>` or `/* nothing */` do.
bool says_empty(std::string_view words);

/// Whether reports use `word` for a class of tokens or characters, as `ident` or `StringLiteral`.
bool names_a_token(std::string_view word);

/// Gives each printed name a spelling of its own, of letters, digits, `_` and inner `-`.
/// Blanks and angle brackets do not tell names apart.
class Names {
 public:
  explicit Names(bool ignore_case = false) : ignore_case_(ignore_case) {}

  const std::string& spell(std::string_view printed);
  void define(std::string_view printed) { defined_.insert(spell(printed)); }
  bool is_known(std::string_view printed) const { return spellings_.contains(key(printed)); }
  bool is_defined(std::string_view printed) const;

 private:
  std::string key(std::string_view printed) const;

  bool ignore_case_;
  std::map<std::string, std::string> spellings_;
  std::map<std::string, std::size_t> takers_;  // how many names have asked for each spelling
  std::set<std::string> defined_;
};

}  // namespace readback::notation
